// Programs that several test files use. Tests name their lines by number.

export const CALLS = `func double(n) {
  twice = n * 2;
  return twice;
}

func main() {
  a = double(1);
  print(a);
  b = double(a);
  print(b);
}
`;

/** @param {number} rounds */
export const counting = (rounds) => `func main() {
  i = 0;
  while (i < ${rounds}) {
    i = i + 1;
  }
  print(i);
}
`;

export const ENDLESS = `func main() {
  i = 0;
  print("started");
  while (true) { i = i + 1; }
}
`;

/** @param {number} depth */
export const recursion = (depth) => `func down(n) {
  if (n == 0) {
    return 0;
  }
  return down(n - 1) + 1;
}
func main() {
  start = ${depth};
  print(down(start));
}
`;

export const ECHO = `func main() {
  name = inputs("Name?");
  print("Hello ", name);
  print(inputi() + 1);
}
`;
