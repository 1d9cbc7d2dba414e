/* A call that can be left from any depth. Rust has no function that returns twice. */

#include <setjmp.h>

static _Thread_local sigjmp_buf landing;

/* Zero if the call was left by ferberite_jump. Calls do not nest. */
int ferberite_call_with_landing(void (*call)(void *), void *data)
{
    if (sigsetjmp(landing, 0))
        return 0;
    call(data);
    return 1;
}

void ferberite_jump(void)
{
    siglongjmp(landing, 1);
}
