//! The part of MiniML that `fib` needs, as a plain tree-walking interpreter written in Rust.
//! Its nodes come from free lists, as those of generated code do.
//! rustc -O miniml.rs -o miniml_rs && ./miniml_rs 32

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;
use std::rc::Rc;

/// A free list for each small size. The program has one thread.
struct Pool([Cell<*mut u8>; 16]);

unsafe impl Sync for Pool {}

#[global_allocator]
static POOL: Pool = Pool([const { Cell::new(std::ptr::null_mut()) }; 16]);

impl Pool {
    fn list(&self, layout: Layout) -> Option<&Cell<*mut u8>> {
        self.0.get(layout.size() / 8).filter(|_| layout.align() == 8 && layout.size() % 8 == 0)
    }
}

unsafe impl GlobalAlloc for Pool {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match self.list(layout).filter(|list| !list.get().is_null()) {
            Some(list) => list.replace(unsafe { *list.get().cast() }),
            None => unsafe { System.alloc(layout) },
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match self.list(layout) {
            Some(list) => unsafe { *block.cast() = list.replace(block) },
            None => unsafe { System.dealloc(block, layout) },
        }
    }
}

/// An interned identifier.
type Name = u32;

enum Expr {
    Num(i64),
    Var(Name),
    App(Box<Expr>, Box<Expr>),
    LetRec(Name, Name, Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Plus(Box<Expr>, Box<Expr>),
    Minus(Box<Expr>, Box<Expr>),
    Less(Box<Expr>, Box<Expr>),
}

/// A tag and a word, so that it is returned in registers.
#[derive(Clone)]
enum Value<'a> {
    Int(i64),
    True,
    False,
    Recursive(Rc<(Name, Name, &'a Expr, Env<'a>)>),
}

#[derive(Clone)]
struct Env<'a>(Option<Rc<(Name, Value<'a>, Env<'a>)>>);

fn extend<'a>(env: Env<'a>, x: Name, value: Value<'a>) -> Env<'a> {
    Env(Some(Rc::new((x, value, env))))
}

fn lookup<'a>(mut env: &Env<'a>, x: Name) -> Option<Value<'a>> {
    loop {
        let (name, value, outer) = env.0.as_deref()?;
        if *name == x {
            return Some(value.clone());
        }
        env = outer;
    }
}

fn number<'a>(env: &Env<'a>, expr: &'a Expr) -> Option<i64> {
    match eval(env, expr)? {
        Value::Int(n) => Some(n),
        _ => None,
    }
}

fn eval<'a>(env: &Env<'a>, expr: &'a Expr) -> Option<Value<'a>> {
    match expr {
        Expr::Num(n) => Some(Value::Int(*n)),
        Expr::Var(x) => lookup(env, *x),
        Expr::App(f, argument) => {
            let Value::Recursive(closure) = eval(env, f)? else { return None };
            let argument = eval(env, argument)?;
            let (name, x, body, outer) = (*closure).clone();
            eval(&extend(extend(outer, name, Value::Recursive(closure)), x, argument), body)
        }
        Expr::LetRec(name, x, body, scope) => {
            let closure = Value::Recursive(Rc::new((*name, *x, body, env.clone())));
            eval(&extend(env.clone(), *name, closure), scope)
        }
        Expr::If(test, yes, no) => match eval(env, test)? {
            Value::True => eval(env, yes),
            Value::False => eval(env, no),
            _ => None,
        },
        Expr::Plus(a, b) => number(env, a)?.checked_add(number(env, b)?).map(Value::Int),
        Expr::Minus(a, b) => number(env, a)?.checked_sub(number(env, b)?).map(Value::Int),
        Expr::Less(a, b) => Some(if number(env, a)? < number(env, b)? { Value::True } else { Value::False }),
    }
}

fn main() {
    use Expr::*;
    let argument = std::env::args().nth(1).and_then(|n| n.parse().ok()).expect("usage: miniml_rs N");
    let (fib, n, b) = (0, 1, Box::new);
    let call = |argument| App(b(Var(fib)), b(argument));
    let earlier = |by| b(call(Minus(b(Var(n)), b(Num(by)))));
    let body = If(b(Less(b(Var(n)), b(Num(2)))), b(Var(n)), b(Plus(earlier(1), earlier(2))));
    let program = LetRec(fib, n, b(body), b(call(Num(argument))));
    println!("{}", number(&Env(None), black_box(&program)).expect("the program is well typed"));
}
