//! Finding a file or a package on `$Path`, and loading it.

use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Failure, Session, Unwind};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::symbols;
use ferberite_core::syntax::Reader;

use super::expressions::{permitted, read};
use super::folders::{denied, full_name, or_failed, path_of, within};
use crate::evaluation::contexts::{as_context, is_package, put_first};
use crate::sym;

symbols! { CharacterEncoding, DollarInput = "$Input", DollarInputFileName = "$InputFileName", DollarPath = "$Path" }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Get")
        .typed(1, 1, |call| or_failed(call, get))
        .options(&[(CharacterEncoding, "Automatic")])
        .messages(&[("sntx", "In `1`: `2`")]),
    Builtin::new("Needs")
        .typed(1, 2, needs)
        .messages(&[("nocont", "Loading `1` did not make that context.")]),
    Builtin::new("FindFile").typed(1, 1, |call| or_failed(call, find_file)),
    Builtin::new("$Path")
        .unprotected()
        .value(|| Expr::list([".", "~/.ferberite/Applications"].map(Expr::string))),
    Builtin::new("$UserBaseDirectory").value(|| Expr::string("~/.ferberite")),
    Builtin::new("$Input")
        .unprotected()
        .value(|| Expr::string("")),
    Builtin::new("$InputFileName")
        .unprotected()
        .value(|| Expr::string("")),
];

/// The files that a name may mean within one folder, in order.
fn candidates(name: &Expr) -> Option<Vec<String>> {
    let with_extensions =
        |stem: &String| ["wl", "m"].map(|extension| format!("{stem}.{extension}"));
    let Some(context) = as_context(name) else {
        let name = name.as_str()?.to_owned();
        return Some(
            [name.clone()]
                .into_iter()
                .chain(with_extensions(&name))
                .collect(),
        );
    };
    let path = context.trim_matches('`').replace('`', "/");
    let (package, file) = path.split_once('/').unwrap_or((&path, &path));
    let stems = [
        path.clone(),
        format!("{path}/Kernel/init"),
        format!("{path}/init"),
        format!("{package}/Kernel/{file}"),
    ];
    Some(stems.iter().flat_map(with_extensions).collect())
}

/// The first file that there is for the call's argument, or else the first that was looked for.
fn locate(call: &mut Call) -> Attempt<Result<String, String>> {
    let files = call.read(0, "string", candidates)?;
    let is_placed = ["./", "../", "~"]
        .iter()
        .any(|start| files[0].starts_with(start))
        || std::path::Path::new(&files[0]).is_absolute();
    let path = match is_placed {
        true => Expr::string("."),
        false => call.session.evaluate(&DollarPath.into())?,
    };
    let folders = path.operands(sym::List).iter().filter_map(Expr::as_str);
    let folders = folders.map(|folder| if folder == "." { "" } else { folder });
    let mut names = folders.flat_map(|folder| files.iter().map(move |file| within(folder, file)));
    let exists = |name: &String| {
        permitted(call.session, name).is_some_and(|path| path.exists() && !path.is_dir())
    };
    match names.find(exists) {
        Some(name) => Ok(Ok(name)),
        None if permitted(call.session, &files[0]).is_none() => Err(denied(call)),
        None => Ok(Err(files[0].clone())),
    }
}

fn find_file(call: &mut Call) -> Attempt {
    Ok(locate(call)?.map_or(sym::DollarFailed.into(), |name| {
        full_name(call.session, &name)
    }))
}

fn get(call: &mut Call) -> Attempt {
    let given = call.args[0].clone();
    // A file's encoding is told from its bytes, so only those that are found that way can be asked for.
    call.read_option(CharacterEncoding, |name| {
        let is_found = matches!(
            name.as_str(),
            Some("UTF8" | "UTF-8" | "ASCII" | "PrintableASCII")
        );
        (is_found || name.is(sym::Automatic)).then_some(())
    })?;
    let (Ok(name) | Err(name)) = locate(call)?;
    let text = read(&path_of(call, &name)?).map_err(|error| {
        Failure::message("noopen", [given.clone(), Expr::string(error.to_string())])
    })?;
    let file = full_name(call.session, &name);
    // The language has the file's name under a private name too, which packages use.
    let variables = [
        DollarInput,
        DollarInputFileName,
        Symbol::intern("System`Private`$InputFileName"),
    ];
    Ok(call.session.block(&variables, |session| {
        for (variable, value) in variables.into_iter().zip([&given, &file, &file]) {
            session.set_value(variable, value.clone());
        }
        evaluate_file(session, &given, &text)
    })?)
}

fn evaluate_file(session: &mut Session, name: &Expr, text: &str) -> Eval<Expr> {
    let (mut reader, mut last) = (Reader::new(text), Expr::NULL);
    while let Some(input) = reader.next_input(&mut |name| session.resolve(name)) {
        last = match input.map(|input| session.evaluate_statement(&input)) {
            Ok(Err(Unwind::Return(value))) => return Ok(value),
            Ok(outcome) => outcome?,
            Err(error) => {
                session.message(
                    sym::Get,
                    "sntx",
                    &[name.clone(), Expr::string(error.to_string())],
                );
                return Ok(sym::DollarFailed.into());
            }
        };
    }
    Ok(last)
}

fn needs(call: &mut Call) -> Attempt {
    call.read(0, "string", as_context)?;
    let (context, source) = (&call.args[0], &call.args[call.args.len() - 1]);
    if !is_package(call.session, context) {
        let outcome = call.session.call(sym::Get, [source.clone()])?;
        if outcome.is(sym::DollarFailed) {
            return Ok(outcome);
        }
        if !is_package(call.session, context) {
            call.warn("nocont", std::slice::from_ref(context));
            return Ok(Expr::NULL);
        }
    }
    put_first(call.session, sym::DollarContextPath, context);
    Ok(Expr::NULL)
}
