use brewin_base::{Edition, Language};

use crate::samples_2024::BREWIN_2024;
use crate::samples_2025::BREWIN_2025;
use crate::samples_2026::BREWIN_2026;

/// Every language, with each of its editions.
pub fn grammars() -> impl Iterator<Item = (Language, Edition)> {
    Language::ALL.iter().flat_map(|&language| {
        let own = Edition::ALL.iter().filter(move |&&edition| edition.within(language) == edition);
        own.map(move |&edition| (language, edition))
    })
}

/// As [`samples`], for any of the [`grammars`].
pub fn samples_of(language: Language, edition: Edition) -> &'static [&'static str] {
    match edition.within(language) {
        Edition::Fall2024 => BREWIN_2024,
        Edition::Fall2025 => BREWIN_2025,
        Edition::Fall2026 => BREWIN_2026,
        _ => samples(language),
    }
}

/// Valid programs that together use the whole grammar of `language`. Each ends when run.
pub fn samples(language: Language) -> &'static [&'static str] {
    match language {
        Language::Beeline => BEELINE,
        Language::Minilang => MINILANG,
        Language::Minila => MINILA,
        Language::Oospy => OOSPY,
        _ => BREWIN,
    }
}

const BREWIN: &[&str] = &[
    r#"/* Counts the steps of the Collatz sequence. */
func is_even(n) {
  return n / 2 * 2 == n;
}

func steps(n) {
  count = 0;
  while (n != 1) {
    if (is_even(n)) {
      n = n / 2;
    } else {
      n = 3 * n + 1; /* odd */
    }
    count = count + 1;
  }
  return count;
}

func main() {
  start = inputi("Start?");
  print(start, " takes ", steps(start), " steps");
}

/*
*IN*
6
*IN*
*OUT*
Start?
6 takes 8 steps
*OUT*
*/
"#,
    r#"func swap(ref a, ref b) {
  kept = a;
  a = b;
  b = kept;
}

func apply(f, x) {
  return f(x);
}

func apply(f, x, y) {
  return f(f(x) + y);
}

func counter() {
  calls = 0;
  return lambda() {
    calls = calls + 1;
    return calls;
  };
}

func main() {
  low = 9;
  high = -(2 + 3) * 4;
  swap(low, high);
  next = counter();
  next();
  print(apply(lambda(n) { return n * n; }, next()), " ", low);
  print(apply(lambda(n) {
    if (n < 0) {
      return -n;
    }
    return n;
  }, low, high));
}
"#,
    r#"func main() {
  animal = @;
  animal.name = "animal";
  animal.speak = lambda(sound) {
    print(this.name, " says ", sound);
  };

  bee = @;
  bee.proto = animal;
  bee.name = "bée 🐝";
  bee.speak("bzz");
  rename(bee.name, "drone");
  if (bee.proto != nil && !(bee == animal) || false) {
    bee.speak("hum" + "m");
  }
}

func rename(ref name, wanted) {
  if (wanted == "") {
    return;
  }
  name = wanted;
}
"#,
    r#"/* dialect: v2 */
func show() { print(_größe); }

func sign(n)
{
    if (n > 0)
    {
        return 1;
    }
    else
    {
        if (n >= 0) { return 0; } else { return -1; }
    }
}

func main()
{
    _größe = 100000000000000000000 - 1;
    while (_größe <= 0 == true)
    {
        _größe = sign(_größe - (1 - 2));
    }
    show();
}
"#,
];

const BEELINE: &[&str] = &[
    r#"// Sums the first squares.
var total = 0
var i = 1
while (i <= 10) {
  total = total + i * i // a square
  i = i + 1
}
print "total: " + total
"#,
    r#"var score = 72.5
var grade
if (score >= 90) {
  grade = "A"
} else if (score > 70 and !(score == 80) or false) {
  grade = "B"
} else {
  grade = null
}

if (grade != null) print grade
else print "none"
print "
"
"#,
    r#"var a = .5
var b_2 = a = -(a - 2) / 4
{
    var a = true
    if (
        a
    )
    {
        print a
    }
    else
    {
    }
}
while (b_2 < 3)
    b_2 = b_2 + 1
if (b_2 > 0) { print b_2 }
"#,
];

const MINILANG: &[&str] = &[
    r#"function gcd(a, b) {
  var rest;
  while (b != 0) {
    rest = a - a / b * b;
    a = b;
    b = rest;
  }
  a;
}

function larger(a, b) {
  if (a >= b) {
    a;
  } else {
    b;
  }
}

println(larger(gcd(84, 36), 5));
"#,
    r#"function counter() {
  var calls;
  function() {
    calls = calls + 1;
  };
}

function twice(f, x) {
  f(f(x));
}

var next;
next = counter();
next();
twice(function(n) { n * (n + 1); }, next());
"#,
    r#"var items;
var i;
var last;
items = mkarr(3, 1, 2);
i = last = 0;
while ((i < len(items)) && (last <= 9)) {
  if ((get(items, i) > 2) || (i == 1)) {
    push(items, (last = last + 5));
  }
  i = i + 1;
}
print(strcat("say \"hi\"\t", "é\n"));
items;
"#,
];

const MINILA: &[&str] = &[
    "x := 2;\ny := -(x + 3) * x;\nz9 := y / 3 - y % 3;\n",
    "n := 10;
product := 1;
while n > 0 do
  product := product * n;
  n := n - 1;
od
done := n = 0;
",
    "a := 84;
b := 36;
while a != b && (a > 0 || b > 0) do
  if a < b then
    b := b - a;
  else
    a := a - b;
  fi
od
if a = 12 then
  found := 1;
else
fi
while 0 do od
",
];

const OOSPY: &[&str] = &[
    "(def factorial (n)
  (if (= n 0)
    1
    (* n (factorial (- n 1)))))

(def half (x) (/ x 2.0))

(set answer (factorial 5))
(+ (half answer) -1)
",
    "(begin
  (class Shape None
    (begin
      (def init (self side)
        (set (attr self side) side)
        (set (attr self ready?) True))
      (def area (self) 0)))
  (class Square Shape
    (def area (self)
      (* (attr self side) (attr self side))))
  (set square (Square))
  ((attr square init) 1.5)
  ((attr square area)))
",
    "(begin
  (def adder (n)
    (begin
      (def add (x) (+ x n))
      add
    )
  )
  (def nothing () (begin))
  (if False
    (nothing)
    ((adder 3) 4)
  )
)
",
];
