//! From a formula's tree to its program.
//!
//! An instruction that can decline is never dropped, even if its result is multiplied by zero.

use num_traits::ToPrimitive;

use super::{EXACT_ZERO, INFINITY, Instruction, Linear, MOST, PRIME, Program, Register, SCALE, SUM};
use crate::algorithm::floor::Floor;
use crate::algorithm::rule::formula::Quantity;
use crate::syntax::{Constant, Function, Relation};

type Tree = crate::syntax::Tree<Quantity>;

#[derive(Clone, Copy, PartialEq)]
enum Integer {
    Constant(i64),
    In(Register),
}

const ZERO: Integer = Integer::Constant(0);
const ONE: Integer = Integer::Constant(1);
const MINUS_ONE: Integer = Integer::Constant(-1);

type Form = Linear<Integer>;

impl Form {
    fn fraction(a: Integer, d: Integer) -> Self {
        Self { a, b: ZERO, c: ZERO, d, x: EXACT_ZERO }
    }

    fn integer(a: Integer) -> Self {
        Self::fraction(a, ONE)
    }

    /// t + k.
    fn floor(k: Integer) -> Self {
        Self { b: ONE, ..Self::integer(k) }
    }

    fn estimate(x: Register) -> Self {
        Self { c: ONE, x, ..Self::integer(ZERO) }
    }

    fn is_estimated(&self) -> bool {
        self.c != ZERO
    }

    fn is_fraction(&self) -> bool {
        self.b == ZERO && self.c == ZERO
    }

    fn to_integer(self) -> Option<Integer> {
        (self.is_fraction() && self.d == ONE).then_some(self.a)
    }
}

/// A place in the code. Until the end, it stands as the target of a jump.
type Label = u16;

const DECLINE: Label = 0;

enum Line {
    Instruction(Instruction),
    Label(Label),
}

/// What has been read from α on every way to the end of the code so far.
#[derive(Clone, Copy, Default)]
struct Read {
    mean: Option<Register>,
    units_digit: Option<Integer>,
}

struct Compiler {
    code: Vec<Line>,
    /// How many are in use.
    registers: usize,
    constants: Vec<(i64, Register)>,
    labels: Label,
    read: Read,
}

impl Program {
    /// A formula that needs too many registers gets a program that always declines.
    pub fn compile(tree: &Tree) -> Self {
        let (registers, constants) = (usize::from(SCALE) + 1, vec![(0, 0), (1, 1)]);
        let mut compiler = Compiler { code: Vec::new(), registers, constants, labels: DECLINE, read: Read::default() };
        compiler.answer(tree);
        let Compiler { mut code, registers, constants, labels, .. } = compiler;
        if registers > MOST {
            code.clear();
        }
        code.extend([Line::Label(DECLINE), Line::Instruction(Instruction::Decline)]);
        let (mut instructions, mut places) = (Vec::new(), vec![0; usize::from(labels) + 1]);
        for line in code {
            match line {
                Line::Instruction(instruction) => instructions.push(instruction),
                Line::Label(label) => places[usize::from(label)] = instructions.len(),
            }
        }
        for instruction in &mut instructions {
            if let Instruction::Jump { target, .. } = instruction {
                *target = places[usize::from(*target)].try_into().expect("a formula's length is limited");
            }
        }
        let constants = constants.into_iter().filter(|&(_, register)| register > SCALE).collect();
        Self { instructions: instructions.into(), constants }
    }
}

/// Registers and integers.
impl Compiler {
    fn emit(&mut self, instruction: Instruction) {
        self.code.push(Line::Instruction(instruction));
    }

    /// The first of some new registers. Past the last there is, the program is not used.
    fn allocate(&mut self, count: usize) -> Register {
        let first = self.registers;
        self.registers += count;
        first.min(MOST - count) as Register
    }

    fn register(&mut self, integer: Integer) -> Register {
        let constant = match integer {
            Integer::In(register) => return register,
            Integer::Constant(constant) => constant,
        };
        self.constants.iter().find(|known| known.0 == constant).map(|known| known.1).unwrap_or_else(|| {
            let register = self.allocate(1);
            self.constants.push((constant, register));
            register
        })
    }

    fn linear(&mut self, form: Form) -> Linear {
        let [a, b, c, d] = [form.a, form.b, form.c, form.d].map(|integer| self.register(integer));
        Linear { a, b, c, d, x: if form.is_estimated() { form.x } else { EXACT_ZERO } }
    }

    /// The integer that an instruction makes of others.
    fn result<const N: usize>(
        &mut self,
        operands: [Integer; N],
        instruction: impl FnOnce(Register, [Register; N]) -> Instruction,
    ) -> Integer {
        let (operands, to) = (operands.map(|operand| self.register(operand)), self.allocate(1));
        self.emit(instruction(to, operands));
        Integer::In(to)
    }

    fn plus(&mut self, x: Integer, y: Integer) -> Integer {
        match (x, y) {
            (ZERO, other) | (other, ZERO) => other,
            (Integer::Constant(x), Integer::Constant(y)) if x.checked_add(y).is_some() => Integer::Constant(x + y),
            _ => self.result([x, y], |to, [x, y]| Instruction::Add(to, x, y)),
        }
    }

    fn times(&mut self, x: Integer, y: Integer) -> Integer {
        match (x, y) {
            (ZERO, _) | (_, ZERO) => ZERO,
            (ONE, other) | (other, ONE) => other,
            (Integer::Constant(x), Integer::Constant(y)) if x.checked_mul(y).is_some() => Integer::Constant(x * y),
            _ => self.result([x, y], |to, [x, y]| Instruction::Multiply(to, x, y)),
        }
    }
}

/// Arithmetic on forms.
impl Compiler {
    fn integer_of(&mut self, form: Form, instruction: fn(Register, Linear) -> Instruction) -> Integer {
        let linear = self.linear(form);
        self.result([], |to, []| instruction(to, linear))
    }

    fn estimate_of<const N: usize>(
        &mut self,
        operands: [Form; N],
        instruction: impl FnOnce(Register, [Linear; N]) -> Instruction,
    ) -> Form {
        let (operands, to) = (operands.map(|operand| self.linear(operand)), self.allocate(4));
        self.emit(instruction(to, operands));
        Form::estimate(to)
    }

    /// A rounding, which leaves an integer as it is.
    fn rounded(&mut self, form: Form, instruction: fn(Register, Linear) -> Instruction) -> Integer {
        form.to_integer().unwrap_or_else(|| self.integer_of(form, instruction))
    }

    /// A numerator and a positive denominator. The program declines if the value has an error.
    fn ratio(&mut self, form: Form) -> [Integer; 2] {
        if form.is_fraction() {
            return [form.a, form.d];
        }
        if form.is_estimated() {
            let first = self.estimate_of([form], |to, [x]| Instruction::Exact(to, x)).x;
            return [first, first + 1].map(Integer::In);
        }
        let (whole, part) = (self.times(form.a, Integer::In(SCALE)), self.times(form.b, Integer::In(SUM)));
        [self.plus(whole, part), self.times(form.d, Integer::In(SCALE))]
    }

    /// The form times a fraction with a positive denominator.
    fn scaled(&mut self, form: Form, [numerator, denominator]: [Integer; 2]) -> Form {
        let [a, b, c] = [form.a, form.b, form.c].map(|coefficient| self.times(coefficient, numerator));
        Form { a, b, c, d: self.times(form.d, denominator), x: form.x }
    }

    fn negate(&mut self, form: Form) -> Form {
        self.scaled(form, [MINUS_ONE, ONE])
    }

    fn add(&mut self, x: Form, y: Form) -> Form {
        if x.is_estimated() && y.is_estimated() && x.x != y.x {
            return self.estimate_of([x, y], |to, [x, y]| Instruction::Sum(to, x, y));
        }
        let (x, y) = if x.d == y.d { (x, y) } else { (self.scaled(x, [y.d; 2]), self.scaled(y, [x.d, ONE])) };
        let [a, b, c] = [(x.a, y.a), (x.b, y.b), (x.c, y.c)].map(|(left, right)| self.plus(left, right));
        Form { a, b, c, d: x.d, x: if x.is_estimated() { x.x } else { y.x } }
    }

    fn subtract(&mut self, x: Form, y: Form) -> Form {
        let opposite = self.negate(y);
        self.add(x, opposite)
    }

    fn multiply(&mut self, x: Form, y: Form) -> Form {
        if x.is_estimated() && y.is_estimated() {
            return self.estimate_of([x, y], |to, [x, y]| Instruction::Product(to, x, y));
        }
        let (form, factor) = if x.is_fraction() || y.is_estimated() { (y, x) } else { (x, y) };
        let factor = self.ratio(factor);
        self.scaled(form, factor)
    }

    fn invert(&mut self, form: Form) -> Form {
        if form.is_estimated() {
            return self.estimate_of([form], |to, [x]| Instruction::Inverse(to, x));
        }
        let [numerator, denominator] = self.ratio(form);
        self.quotient(denominator, numerator)
    }

    /// x/y, for y of any sign.
    fn quotient(&mut self, x: Integer, y: Integer) -> Form {
        if matches!(y, Integer::Constant(1..) | Integer::In(PRIME)) {
            return Form::fraction(x, y);
        }
        let sign = self.integer_of(Form::integer(y), Instruction::Sign);
        self.jump_on_sign(Form::integer(sign), Relation::Equal, true, DECLINE);
        self.scaled(Form::fraction(x, y), [sign; 2])
    }

    fn power(&mut self, base: Form, exponent: Integer) -> Form {
        if let Integer::Constant(count @ -8..=8) = exponent {
            let power = (0..count.abs()).fold(Form::integer(ONE), |power, _| self.multiply(power, base));
            return if count < 0 { self.invert(power) } else { power };
        }
        let [x, y] = self.ratio(base);
        let [top, bottom] = [[x, y, exponent], [y, x, exponent]].map(|parts| self.result(parts, Instruction::Power));
        self.quotient(top, bottom)
    }

    fn valuation(&mut self, form: Form, may_be_infinite: bool) -> Form {
        let [top, bottom] = self.ratio(form).map(|part| match part {
            ONE => ZERO,
            _ => self.result([part], |to, [x]| Instruction::Valuation(to, x, may_be_infinite)),
        });
        self.subtract(Form::integer(top), Form::integer(bottom))
    }
}

/// Values.
impl Compiler {
    /// Ends each way through the formula.
    fn answer(&mut self, tree: &Tree) {
        if let Tree::If(parts) = tree {
            let otherwise = self.label();
            self.jump_if(&parts[0], false, otherwise);
            self.perhaps(|compiler| compiler.answer(&parts[1]));
            self.code.push(Line::Label(otherwise));
            return self.answer(&parts[2]);
        }
        let value = self.value(tree);
        let k = self.subtract(value, Form::floor(ZERO));
        let k = self.rounded(k, Instruction::Whole);
        let k = self.register(k);
        self.emit(Instruction::Answer(k));
    }

    fn value(&mut self, tree: &Tree) -> Form {
        match tree {
            Tree::Constant(constant) => self.constant(constant),
            Tree::Variable(quantity) => self.quantity(*quantity),
            Tree::Unknown => self.declined(),
            Tree::Sum(terms) => self.fold(terms, Self::add),
            Tree::Product(factors) => self.fold(factors, Self::multiply),
            Tree::Negate(x) => self.then(x, Self::negate),
            Tree::Invert(x) => self.then(x, Self::invert),
            Tree::Power(base, exponent) => {
                let (base, exponent) = (self.value(base), self.whole(exponent));
                self.power(base, exponent)
            }
            Tree::Call(function, arguments) => self.call(*function, arguments),
            Tree::Compare(..) | Tree::Not(_) => {
                let otherwise = self.label();
                self.jump_if(tree, false, otherwise);
                self.either(|_| Form::integer(ONE), otherwise, |_| Form::integer(ZERO))
            }
            Tree::And(operands) | Tree::Or(operands) => {
                operands[1..].iter().fold(self.value(&operands[0]), |left, right| {
                    let otherwise = self.label();
                    self.jump_on_sign(left, Relation::Unequal, matches!(tree, Tree::And(_)), otherwise);
                    self.either(|_| left, otherwise, |compiler| compiler.value(right))
                })
            }
            Tree::If(parts) => {
                let otherwise = self.label();
                self.jump_if(&parts[0], false, otherwise);
                self.either(|compiler| compiler.value(&parts[1]), otherwise, |compiler| compiler.value(&parts[2]))
            }
        }
    }

    fn then<T>(&mut self, tree: &Tree, operation: impl FnOnce(&mut Self, Form) -> T) -> T {
        let form = self.value(tree);
        operation(self, form)
    }

    fn fold(&mut self, operands: &[Tree], combine: impl Fn(&mut Self, Form, Form) -> Form) -> Form {
        let first = self.value(&operands[0]);
        operands[1..]
            .iter()
            .fold(first, |left, right| self.then(right, |compiler, right| combine(compiler, left, right)))
    }

    fn whole(&mut self, tree: &Tree) -> Integer {
        self.then(tree, |compiler, form| compiler.rounded(form, Instruction::Whole))
    }

    fn declined(&mut self) -> Form {
        self.emit(Instruction::Decline);
        Form::integer(ZERO)
    }

    fn constant(&mut self, constant: &Constant) -> Form {
        // The value of a long power of ten is not worth computing.
        let is_long = matches!(constant, Constant::Long(numeral) if numeral.exponent.abs() > 40);
        let value = (!is_long).then(|| constant.to_rational());
        match value.and_then(|value| value.numer().to_i64().zip(value.denom().to_i64())) {
            Some((a, d)) => Form::fraction(Integer::Constant(a), Integer::Constant(d)),
            None => self.declined(),
        }
    }

    fn quantity(&mut self, quantity: Quantity) -> Form {
        match quantity {
            Quantity::Prime => Form::integer(Integer::In(PRIME)),
            Quantity::Valuation => Form::integer(self.result([], |to, []| Instruction::ValuationOfAlpha(to))),
            Quantity::Mean => {
                let mean = self.read.mean.unwrap_or_else(|| self.estimate_of([], |to, []| Instruction::Mean(to)).x);
                Form::estimate(*self.read.mean.insert(mean))
            }
            Quantity::Floor(Floor::T) => Form::floor(ZERO),
            Quantity::Floor(Floor::S) => Form::floor(self.digit(ZERO)),
            Quantity::Floor(floor) => Form::floor(self.result([], |to, []| Instruction::BuiltIn(to, floor))),
        }
    }

    fn digit(&mut self, place: Integer) -> Integer {
        let known = self.read.units_digit.filter(|_| place == ZERO);
        let digit = known.unwrap_or_else(|| self.result([place], |to, [place]| Instruction::Digit(to, place)));
        if place == ZERO {
            self.read.units_digit = Some(digit);
        }
        digit
    }

    fn call(&mut self, function: Function, arguments: &[Tree]) -> Form {
        if let Function::Min | Function::Max = function {
            return self.fold(arguments, |compiler, left, right| {
                let (otherwise, difference) = (compiler.label(), compiler.subtract(left, right));
                compiler.jump_on_sign(difference, Relation::Greater, function == Function::Min, otherwise);
                compiler.either(|_| left, otherwise, |_| right)
            });
        }
        let x = self.value(&arguments[0]);
        match function {
            Function::Norm => self.estimate_of([x], |to, [x]| Instruction::Norm(to, x)),
            Function::Digit => {
                let place = self.rounded(x, Instruction::Whole);
                Form::integer(self.digit(place))
            }
            Function::Below => {
                let end = self.rounded(x, Instruction::Whole);
                Form::fraction(self.result([end], |to, [end]| Instruction::Below(to, end)), Integer::In(SCALE))
            }
            Function::Valuation => self.valuation(x, false),
            Function::Abs => {
                let sign = self.integer_of(x, Instruction::Sign);
                self.scaled(x, [sign, ONE])
            }
            Function::Sign => Form::integer(self.integer_of(x, Instruction::Sign)),
            Function::Floor => Form::integer(self.rounded(x, Instruction::Floor)),
            Function::Ceil => {
                let opposite = self.negate(x);
                let floor = self.rounded(opposite, Instruction::Floor);
                self.negate(Form::integer(floor))
            }
            Function::Round => Form::integer(self.rounded(x, Instruction::Round)),
            Function::Mod => {
                let operands = [self.rounded(x, Instruction::Whole), self.whole(&arguments[1])];
                Form::integer(self.result(operands, |to, [x, n]| Instruction::Mod(to, x, n)))
            }
            _ => self.declined(),
        }
    }
}

/// Conditions.
impl Compiler {
    fn label(&mut self) -> Label {
        self.labels += 1;
        self.labels
    }

    /// Compiles what may not be run.
    fn perhaps<T>(&mut self, part: impl FnOnce(&mut Self) -> T) -> T {
        let (read, result) = (self.read, part(self));
        self.read = read;
        result
    }

    fn jump(&mut self, on: Integer, signs: u8, target: Label) {
        let on = self.register(on);
        self.emit(Instruction::Jump { on, signs, target });
    }

    /// Goes to the target if the form's relation to zero has this truth.
    fn jump_on_sign(&mut self, form: Form, relation: Relation, truth: bool, target: Label) {
        let on = if form.is_fraction() { form.a } else { self.integer_of(form, Instruction::Sign) };
        let signs = (0..3).map(|bit| u8::from(relation.holds(bit.cmp(&1)) == truth) << bit).sum();
        self.jump(on, signs, target);
    }

    /// Goes to the target if the tree has this truth.
    fn jump_if(&mut self, tree: &Tree, truth: bool, target: Label) {
        match tree {
            Tree::Not(x) => self.jump_if(x, !truth, target),
            Tree::And(operands) | Tree::Or(operands) => {
                let deciding = matches!(tree, Tree::Or(_));
                self.in_turn(operands, deciding, truth, target, |compiler, x, truth, to| {
                    compiler.jump_if(x, truth, to)
                });
            }
            Tree::Compare(first, rest) => self.jump_on_comparison(first, rest, truth, target),
            _ => self.then(tree, |compiler, form| compiler.jump_on_sign(form, Relation::Unequal, truth, target)),
        }
    }

    /// The same for conditions that are tested in turn, until one has the deciding truth.
    fn in_turn<T>(
        &mut self,
        conditions: &[T],
        deciding: bool,
        truth: bool,
        target: Label,
        mut jump_if: impl FnMut(&mut Self, &T, bool, Label),
    ) {
        let (end, mut always_read) = (self.label(), None);
        for (index, condition) in conditions.iter().enumerate() {
            match index + 1 == conditions.len() || truth == deciding {
                true => jump_if(self, condition, truth, target),
                false => jump_if(self, condition, deciding, end),
            }
            always_read.get_or_insert(self.read);
        }
        self.code.push(Line::Label(end));
        self.read = always_read.unwrap_or(self.read);
    }

    fn jump_on_comparison(&mut self, first: &Tree, rest: &[(Relation, Tree)], truth: bool, target: Label) {
        // v(α) ≥ 0 says that t = 0, which costs nothing to test.
        if let (Tree::Variable(Quantity::Valuation), [(relation @ (Relation::AtLeast | Relation::Less), zero)]) =
            (first, rest)
            && zero.to_short() == Some((0, 1))
        {
            let is_integral = truth == (*relation == Relation::AtLeast);
            return self.jump_on_sign(Form::integer(Integer::In(SUM)), Relation::Equal, is_integral, target);
        }
        // Beside small constants, v(x) may be infinite. The valuation of a denominator takes less than 64 from that.
        let is_small = |tree: &&Tree| tree.to_short().is_some_and(|(a, _)| a.abs() < INFINITY / 2);
        let is_alone = rest.iter().map(|(_, x)| x).chain([first]).filter(is_small).count() == rest.len();
        let side = |compiler: &mut Self, tree: &Tree| match tree {
            Tree::Call(Function::Valuation, x) => compiler.then(&x[0], |compiler, x| compiler.valuation(x, is_alone)),
            _ => compiler.value(tree),
        };
        let mut left = side(self, first);
        self.in_turn(rest, false, truth, target, |compiler, (relation, right), truth, target| {
            let right = side(compiler, right);
            let difference = compiler.subtract(std::mem::replace(&mut left, right), right);
            compiler.jump_on_sign(difference, *relation, truth, target);
        });
    }

    /// The value of `first`, or of `second` if a jump was taken to `otherwise`.
    fn either(
        &mut self,
        first: impl FnOnce(&mut Self) -> Form,
        otherwise: Label,
        second: impl FnOnce(&mut Self) -> Form,
    ) -> Form {
        let (first, end) = (self.perhaps(first), self.label());
        let end_of_first = self.code.len();
        self.jump(ZERO, 0b111, end);
        self.code.push(Line::Label(otherwise));
        let second = self.perhaps(second);
        // Where the two differ, each copies its part to a register that they share.
        let shared = |sources: [Register; 2], count: Register, compiler: &mut Self| {
            let to = compiler.allocate(count.into());
            for offset in 0..count {
                let [early, late] = sources.map(|from| Instruction::Copy(to + offset, from + offset));
                compiler.code.insert(end_of_first, Line::Instruction(early));
                compiler.emit(late);
            }
            to
        };
        let pairs = [[first.a, second.a], [first.b, second.b], [first.c, second.c], [first.d, second.d]];
        let [a, b, c, d] = pairs.map(|pair| match pair[0] == pair[1] {
            true => pair[0],
            false => Integer::In(shared(pair.map(|integer| self.register(integer)), 1, self)),
        });
        let estimates = [first, second].map(|form| if form.is_estimated() { form.x } else { EXACT_ZERO });
        let x = if estimates[0] == estimates[1] { estimates[0] } else { shared(estimates, 4, self) };
        self.code.push(Line::Label(end));
        Form { a, b, c, d, x }
    }
}
