//! Trees as Scheme: names that capture nothing, and the usual sugar.

mod layout;

use crate::output::Output;
use crate::tree::{Op, Term, Variable};
use layout::Sexp;
use shiftwork_syntax::datum::{Datum, Shape};
use shiftwork_syntax::operator::Operator;
use shiftwork_syntax::print::{write_character, write_string, write_symbol};
use std::collections::{HashMap, HashSet};

const KEYWORDS: &str =
    "lambda define let let* letrec if cond else or begin set! quote void apply when";

#[derive(Default)]
struct Printer {
    names: HashMap<Variable, String>,
    /// The built-ins, keywords and helpers that the text needs.
    reserved: HashSet<String>,
    /// The variables in scope that have each name.
    scope: HashMap<String, Vec<Variable>>,
}

/// `helpers` are definitions, each before those that it needs; only the needed ones are printed.
pub fn print(forms: &[Term], helpers: &[(&str, &str)]) -> Output {
    let mut printer = Printer::default();
    for term in forms.iter().flat_map(Term::walk) {
        printer.reserved.extend(if let Op::Builtin(name) = &term.op {
            Some(name.to_string())
        } else {
            term.operator_name()
        });
    }
    let mut output = Output::default();
    for (name, definition) in helpers {
        if printer.reserved.contains(*name) {
            printer.reserved.extend(
                definition
                    .split([' ', '\n', '(', ')', '\''])
                    .filter(|word| word.len() > 2)
                    .map(str::to_owned),
            );
            output.text = format!("{definition}\n\n{}", output.text);
        }
    }
    printer.reserved.extend(KEYWORDS.split(' ').map(str::to_owned));
    // The user's names come first, so that it is the library's copies that give way.
    for own in [true, false] {
        for form in forms.iter().filter(|form| form.span.is_some() == own) {
            if let Op::Define(name) = &form.op {
                printer.declare(name, None);
            }
        }
    }
    for (index, form) in forms.iter().enumerate() {
        let apart = |form: &Term| matches!(form.op, Op::Define(_)) && form.depth > 3;
        if index > 0 && (apart(form) || apart(&forms[index - 1])) {
            output.text.push('\n');
        }
        printer.term(form).write(&mut output);
    }
    output
}

fn atom(text: impl Into<String>) -> Sexp {
    Sexp::atom(text.into())
}

fn form(keyword: &str, parts: impl IntoIterator<Item = Sexp>) -> Sexp {
    Sexp::list([atom(keyword)].into_iter().chain(parts).collect())
}

/// Without recursion, since data may be nested more deeply than terms.
fn datum(datum: &Datum) -> String {
    let (mut text, mut waiting) = (String::new(), vec![Ok(datum)]);
    while let Some(next) = waiting.pop() {
        let (opening, items, tail) = match next.map(|datum| &datum.shape) {
            Err(piece) => (String::from(piece), None, None),
            Ok(Shape::Void) => ("(void)".to_owned(), None, None),
            Ok(Shape::Boolean(truth)) => (if *truth { "#t" } else { "#f" }.to_owned(), None, None),
            Ok(Shape::Number(number)) => (number.to_string(), None, None),
            Ok(Shape::Character(c)) => (write_character(*c), None, None),
            Ok(Shape::String(string)) => (write_string(string), None, None),
            Ok(Shape::Symbol(identifier)) => (write_symbol(&identifier.name), None, None),
            Ok(Shape::List(items)) => ("(".to_owned(), Some(items), None),
            Ok(Shape::Vector(items)) => ("#(".to_owned(), Some(items), None),
            Ok(Shape::Tagged(tag, items)) => (format!("{tag}("), Some(items), None),
            Ok(Shape::Dotted(items, tail)) => ("(".to_owned(), Some(items), Some(&**tail)),
        };
        text += &opening;
        waiting.extend(items.map(|_| Err::<&Datum, &str>(")")));
        waiting.extend(tail.into_iter().flat_map(|tail| [Ok(tail), Err(" . ")]));
        let spaced = items.into_iter().flat_map(|items| items.iter().enumerate().rev());
        waiting.extend(
            spaced.flat_map(|(index, item)| [Ok(item), Err(if index == 0 { "" } else { " " })]),
        );
    }
    text
}

impl Printer {
    /// A name may hide another only if `scope` does not use that one; `None` is the whole program.
    fn declare(&mut self, variable: &Variable, scope: Option<(&Term, &[Variable])>) -> Sexp {
        let is_free = |name: &String| {
            let hidden = |other: &Variable| {
                scope
                    .is_none_or(|(body, siblings)| siblings.contains(other) || body.uses(other) > 0)
            };
            !self.reserved.contains(name)
                && !self.scope.get(name).is_some_and(|others| others.iter().any(hidden))
        };
        let stem = &variable.0.name;
        let name = [stem.to_string()]
            .into_iter()
            .chain((1..).map(|n| format!("{stem}{n}")))
            .find(is_free)
            .unwrap_or_default();
        self.scope.entry(name.clone()).or_default().push(variable.clone());
        self.names.insert(variable.clone(), name);
        self.name(variable)
    }

    fn name(&self, variable: &Variable) -> Sexp {
        atom(write_symbol(self.names.get(variable).map_or(&*variable.0.name, |name| name)))
    }

    /// The names of `variables`, and what `inside` prints in their scope.
    fn binding<T>(
        &mut self,
        variables: &[Variable],
        scope: &Term,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<Sexp>, T) {
        let names = variables
            .iter()
            .map(|variable| self.declare(variable, Some((scope, variables))))
            .collect();
        let printed = inside(self);
        variables
            .iter()
            .for_each(|variable| drop(self.scope.get_mut(&self.names[variable]).map(Vec::pop)));
        (names, printed)
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<Sexp> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn body(&mut self, term: &Term) -> Vec<Sexp> {
        if matches!(term.op, Op::Begin) {
            self.terms(&term.children)
        } else {
            vec![self.term(term)]
        }
    }

    /// `(keyword (name… parameter…) body…)`.
    fn procedure(&mut self, keyword: &str, name: Option<Sexp>, lambda: &Term) -> Sexp {
        let Op::Lambda(parameters, rest) = &lambda.op else {
            return form(keyword, name.into_iter().chain([self.term(lambda)]));
        };
        let (names, body) = self.binding(parameters, lambda, |printer| printer.body(lambda.last()));
        let mut head: Vec<Sexp> = name.into_iter().chain(names).collect();
        let head = match head.len() {
            1 if *rest => head.remove(0),
            count => {
                head.splice(
                    count.saturating_sub(1)..count.saturating_sub(1),
                    rest.then(|| atom(".")),
                );
                Sexp::list(head)
            }
        };
        form(keyword, [head].into_iter().chain(body))
    }

    fn term(&mut self, term: &Term) -> Sexp {
        let (children, pairs) = (&term.children, |names: Vec<Sexp>, values: Vec<Sexp>| {
            Sexp::list(
                names
                    .into_iter()
                    .zip(values)
                    .map(|(name, value)| Sexp::clause(vec![name, value]))
                    .collect(),
            )
        });
        let printed = match &term.op {
            Op::Constant(
                quoted @ Datum {
                    shape: Shape::Symbol(_) | Shape::List(_) | Shape::Dotted(..) | Shape::Vector(_),
                    ..
                },
            ) => atom(format!("'{}", datum(quoted))),
            Op::Constant(other) => atom(datum(other)),
            Op::Variable(variable) => self.name(variable),
            Op::Builtin(name) => atom(write_symbol(name)),
            Op::Lambda(..) => self.procedure("lambda", None, term),
            Op::Define(name) => self.procedure("define", Some(self.name(name)), &children[0]),
            Op::Call => Sexp::list(self.terms(children)),
            Op::If if matches!(term.last().op, Op::If) => {
                let (mut clauses, mut rest) = (Vec::new(), term);
                while let (Op::If, [test, then, otherwise]) = (&rest.op, &rest.children[..]) {
                    clauses.push(Sexp::clause(
                        [self.term(test)].into_iter().chain(self.body(then)).collect(),
                    ));
                    rest = otherwise;
                }
                clauses.push(Sexp::clause(
                    [atom("else")].into_iter().chain(self.body(rest)).collect(),
                ));
                form("cond", clauses)
            }
            Op::If => form("if", self.terms(children)),
            Op::Or => form("or", self.terms(children)),
            Op::Begin => form("begin", self.terms(children)),
            Op::Apply => form("apply", self.terms(children)),
            Op::Abort => form("abort", self.terms(children)),
            Op::Set(variable) => form("set!", [self.name(variable), self.term(&children[0])]),
            Op::Let(variables) => {
                let values = self.terms(&children[..variables.len()]);
                let (names, body) =
                    self.binding(variables, term.last(), |printer| printer.body(term.last()));
                form("let", [pairs(names, values)].into_iter().chain(body)).merging_lets()
            }
            Op::Letrec(variables) => {
                let inside = |printer: &mut Self| {
                    (printer.terms(&children[..variables.len()]), printer.body(term.last()))
                };
                let (names, (values, body)) = self.binding(variables, term, inside);
                form("letrec", [pairs(names, values)].into_iter().chain(body))
            }
            Op::Delimit(delimiter) => form(&delimiter.name(), self.body(term.last())),
            Op::Capture(Operator::LET_CC, k) => {
                form("call/cc", [self.term(&Term::lambda([k.clone()], term.last().clone()))])
            }
            Op::Capture(operator, k) => {
                let (name, body) = self
                    .binding(std::slice::from_ref(k), term, |printer| printer.body(term.last()));
                form(&operator.name(), name.into_iter().chain(body))
            }
        };
        Sexp { source: term.span, administrative: term.administrative, ..printed }
    }
}
