pub(crate) const BREWIN_2024: &[&str] = &[
    r#"/* Counts the steps of the Collatz sequence. */
func is_even(n) {
  return n / 2 * 2 == n;
}

func steps(n) {
  var count;
  for (count = 0; n != 1; count = count + 1) {
    if (is_even(n)) {
      n = n / 2;
    } else {
      var tripled; /* odd */
      tripled = 3 * n;
      n = tripled + 1;
    }
  }
  return count;
}

func steps(n, label) {
  print(label, steps(n));
  return;
}

func main() {
  var start;
  start = 6;
  steps(start, "steps: ");
  print(!(start >= 10) && (start < 0 || -start <= 1), nil == start, "a" + "b", start > 2);
}
"#,
    r#"/* dialect: 2024 v3 */
struct point {
  x: int;
  seen: bool; /* by the walk */
}

struct node {
  at: point;
  name: string;

  next: node;
}

func push(rest: node, x: int): node {
  var head: node;
  head = new node;
  head.at = new point;
  head.at.x = x;
  head.next = rest;
  return head;
}

func show(list: node, label: string): void {
  var cell: node;
  for (cell = list; cell != nil; cell = cell.next) {
    cell.at.seen = cell.at.x;
    print(label, cell.at.x, cell.at.seen, cell.name);
  }
}

func main(): void {
  var list: node;
  list = push(push(nil, 0), 2);
  if (list.next.at.x - 1) {
    show(list, "x = ");
  }
}
"#,
    r#"/* dialect: 2024 v4 */
func divide(a, b) {
  if (a < 0) {
    raise "neg" + "ative";
  }
  return a / b;
}

func attempt(value) {
  try {
    print(value);
  }
  catch "div0" {
    print("by zero");
  }
  /* The first that matches runs. */
  catch "negative" {
    var retry;
    retry = divide(8, 2);
    print(retry);
  }
}

func main() {
  var later;
  later = inputi("How many?");
  attempt(divide(1, 0));
  attempt(divide(-1, 1));
  attempt(divide(later, 2));
}

/*
*IN*
6
*IN*
*OUT*
by zero
4
How many?
3
*OUT*
*/
"#,
];
