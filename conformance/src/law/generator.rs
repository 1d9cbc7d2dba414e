//! What follows the colon in `p : polynomial`: an expression in which generators stand for values.

use super::Values;
use super::choices::Choices;
use super::expressions::{self, Shape, enclosed};
use crate::calls::{self, Placed};
use crate::lexer::{self, Kind};

pub(super) const NAMES: [&str; 11] = [
    "integer",
    "rational",
    "real",
    "complex",
    "symbol",
    "list",
    "matrix",
    "polynomial",
    "rationalFunction",
    "elementary",
    "oneOf",
];
const MOST_ELEMENTS: i64 = 1000;
const MOST_DEPTH: i64 = 6;

#[derive(Clone, Debug)]
pub(super) enum Generator {
    Text(String),
    /// Text, and generators that stand in it.
    Template(Vec<Generator>),
    Number(fn(&mut Choices, i64, i64) -> String, [Bound; 2]),
    Symbol,
    List(Box<Generator>, [Bound; 2]),
    /// With its rows and columns. `None` is square, of any small size.
    Matrix(Box<Generator>, Option<[Bound; 2]>),
    Formula(fn(&mut Choices, &Shape) -> String, Shape),
    OneOf(Vec<Generator>),
}

/// An integer, or an earlier variable that holds one.
#[derive(Clone, Debug)]
pub(super) enum Bound {
    Fixed(i64),
    Variable(String),
}

impl Generator {
    /// `earlier` are the variables that the law has declared so far.
    pub fn read(text: &str, earlier: &[&str]) -> Result<Self, String> {
        let generator = Self::template(text, earlier)?;
        if matches!(generator, Self::Text(_))
            && !lexer::names(text).any(|name| earlier.contains(&name))
        {
            return Err(format!(
                "`{text}` generates nothing; the generators are {}",
                NAMES.join(", ")
            ));
        }
        Ok(generator)
    }

    fn template(text: &str, earlier: &[&str]) -> Result<Self, String> {
        let (mut pieces, mut done) = (Vec::new(), 0);
        for Placed { token, start, .. } in calls::placed(text) {
            if start < done || token.kind != Kind::Name || !NAMES.contains(&token.text) {
                continue;
            }
            pieces.push(Self::Text(text[done..start].to_owned()));
            let call = calls::leading(&text[start..]).map(|(call, _)| call);
            done = start + call.as_ref().map_or(token.text.len(), |it| it.range.end);
            let arguments = call.map(|call| call.arguments()).unwrap_or_default();
            pieces.push(Self::named(token.text, &arguments, earlier)?);
        }
        pieces.push(Self::Text(text[done..].to_owned()));
        pieces.retain(|piece| !matches!(piece, Self::Text(text) if text.is_empty()));
        Ok(match <[Self; 1]>::try_from(pieces) {
            Ok([only]) => only,
            Err(pieces) => Self::Template(pieces),
        })
    }

    fn named(name: &str, arguments: &[&str], earlier: &[&str]) -> Result<Self, String> {
        let bounds = |low, high| -> Result<_, String> {
            Ok([Bound::read(low, earlier)?, Bound::read(high, earlier)?])
        };
        let number = |draw, default: i64| match *arguments {
            [] => Ok(Self::Number(draw, [-default, default].map(Bound::Fixed))),
            [low, high] => Ok(Self::Number(draw, bounds(low, high)?)),
            _ => Err(format!("write `{name}` or `{name}[low, high]`")),
        };
        let element =
            |default| Self::read(arguments.first().unwrap_or(&default), earlier).map(Box::new);
        let formula = |draw, size, most| Ok(Self::Formula(draw, shape(arguments, size, most)?));
        match (name, arguments) {
            ("integer", _) => number(
                |choices, low, high| choices.integer(low, high).to_string(),
                100,
            ),
            ("rational", _) => number(expressions::rational, 10),
            ("real", _) => number(expressions::real, 10),
            ("complex", _) => number(expressions::complex, 10),
            ("symbol", []) => Ok(Self::Symbol),
            ("list", [] | [_]) => Ok(Self::List(element("integer")?, bounds("0", "6")?)),
            ("list", &[_, low @ high] | &[_, low, high]) => {
                Ok(Self::List(element("")?, bounds(low, high)?))
            }
            ("matrix", [] | [_]) => Ok(Self::Matrix(element("integer[-9, 9]")?, None)),
            ("matrix", &[_, rows @ columns] | &[_, rows, columns]) => {
                Ok(Self::Matrix(element("")?, Some(bounds(rows, columns)?)))
            }
            ("polynomial", _) => formula(expressions::polynomial, 4, MOST_ELEMENTS),
            ("rationalFunction", _) => formula(expressions::rational_function, 3, MOST_ELEMENTS),
            ("elementary", _) => formula(
                |choices, shape| expressions::elementary(choices, &shape.variables, shape.size),
                2,
                MOST_DEPTH,
            ),
            ("oneOf", [_, ..]) => {
                let options = arguments.iter().map(|text| Self::template(text, earlier));
                Ok(Self::OneOf(options.collect::<Result<_, _>>()?))
            }
            _ => Err(format!(
                "`{name}` does not take {} arguments",
                arguments.len()
            )),
        }
    }

    pub fn draw(
        &self,
        choices: &mut Choices,
        earlier: &Values,
        symbols: &[&str],
    ) -> Result<String, String> {
        choices.spend()?;
        let several = |element: &Self, choices: &mut Choices, count| {
            (0..count)
                .map(|_| element.draw(choices, earlier, symbols))
                .collect::<Result<Vec<_>, _>>()
        };
        match self {
            Self::Text(text) => Ok(text.clone()),
            Self::Template(pieces) => {
                let mut text = String::new();
                for piece in pieces {
                    let value = piece.draw(choices, earlier, symbols)?;
                    let is_text = matches!(piece, Self::Text(_));
                    text += &if is_text { value } else { enclosed(&value) };
                }
                Ok(text)
            }
            Self::Number(draw, bounds) => {
                let [low, high] = ordered(values(bounds, earlier)?)?;
                Ok(draw(choices, low, high))
            }
            Self::Symbol => Ok(choices.pick(symbols).to_owned()),
            Self::List(element, bounds) => {
                let [least, most] = sizes(ordered(values(bounds, earlier)?)?)?;
                let mut elements = several(element, choices, least)?;
                while choices.another(most - elements.len()) {
                    elements.extend(several(element, choices, 1)?);
                }
                Ok(list(&elements))
            }
            Self::Matrix(element, bounds) => {
                let [rows, columns] = sizes(match bounds {
                    Some(bounds) => values(bounds, earlier)?,
                    None => [choices.integer(1, 4); 2],
                })?;
                let rows = (0..rows).map(|_| Ok(list(&several(element, choices, columns)?)));
                Ok(list(&rows.collect::<Result<Vec<_>, String>>()?))
            }
            Self::Formula(draw, shape) => Ok(draw(choices, shape)),
            Self::OneOf(options) => {
                options[choices.index(options.len())].draw(choices, earlier, symbols)
            }
        }
    }
}

impl Bound {
    fn read(text: &str, earlier: &[&str]) -> Result<Self, String> {
        if earlier.contains(&text) {
            return Ok(Self::Variable(text.to_owned()));
        }
        let power = || {
            let (base, exponent) = text.split_once('^')?;
            let base: i64 = base.parse().ok()?;
            let size = base.checked_abs()?.checked_pow(exponent.parse().ok()?)?;
            Some(base.signum() * size)
        };
        let number = text.parse().ok().or_else(power);
        number.map(Self::Fixed).ok_or_else(|| {
            format!("`{text}` is no bound; give an integer below 2^63, or an earlier variable")
        })
    }

    fn value(&self, earlier: &Values) -> Result<i64, String> {
        match self {
            Self::Fixed(value) => Ok(*value),
            Self::Variable(name) => {
                let found = earlier.iter().find(|(other, _)| other == name);
                let value = found.and_then(|(_, value)| value.parse().ok());
                value.ok_or_else(|| format!("the bound `{name}` must come from `integer`"))
            }
        }
    }
}

fn values([first, second]: &[Bound; 2], earlier: &Values) -> Result<[i64; 2], String> {
    Ok([first.value(earlier)?, second.value(earlier)?])
}

fn ordered([low, high]: [i64; 2]) -> Result<[i64; 2], String> {
    (low <= high)
        .then_some([low, high])
        .ok_or_else(|| format!("there is no number from {low} to {high}"))
}

fn sizes(sizes: [i64; 2]) -> Result<[usize; 2], String> {
    let fit = sizes.iter().all(|size| (0..=MOST_ELEMENTS).contains(size));
    fit.then(|| sizes.map(|size| size as usize))
        .ok_or_else(|| format!("a length must be from 0 to {MOST_ELEMENTS}"))
}

/// Variables, and then perhaps a size.
fn shape(arguments: &[&str], default: i64, most: i64) -> Result<Shape, String> {
    let given = arguments.last().and_then(|last| last.parse().ok());
    let variables = match &arguments[..arguments.len() - usize::from(given.is_some())] {
        [] => &["x"],
        variables => variables,
    };
    let size = Some(given.unwrap_or(default)).filter(|size| (0..=most).contains(size));
    Ok(Shape {
        variables: variables.iter().map(|&name| name.to_owned()).collect(),
        size: size.ok_or_else(|| format!("this degree or depth must be from 0 to {most}"))?,
    })
}

fn list(elements: &[String]) -> String {
    format!("{{{}}}", elements.join(", "))
}
