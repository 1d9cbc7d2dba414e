// Gives each input a button that copies it.
for (const input of document.querySelectorAll("pre.input")) {
  const button = Object.assign(document.createElement("button"), { className: "copy", textContent: "Copy", title: "Copy this input" });
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(input.textContent);
      button.textContent = "Copied";
    } catch {
      // Plain HTTP has no clipboard, but the reader's own keys do.
      getSelection().selectAllChildren(input);
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 1500);
  });
  input.after(button);
}
