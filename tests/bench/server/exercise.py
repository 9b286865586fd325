class Cell_0:
    def __init__(self, value: int, rest: "Cell_0 | None") -> None:
        self.value = value
        self.next = rest


class Tree_0:
    def __init__(self, key: int) -> None:
        self.key = key
        self.left: Tree_0 | None = None
        self.right: Tree_0 | None = None


class Account_0:
    def __init__(self, owner: str) -> None:
        self.owner = owner
        self.balance = 0

    def deposit(self, amount: int) -> None:
        self.balance = self.balance + amount

    def withdraw(self, amount: int) -> bool:
        if amount > self.balance:
            return False
        self.balance = self.balance - amount
        return True


def push_0(rest: Cell_0 | None, value: int) -> Cell_0:
    return Cell_0(value, rest)


def length_0(node: Cell_0 | None) -> int:
    count = 0
    while node is not None:
        count = count + 1
        node = node.next
    return count


def sum_0(node: Cell_0 | None) -> int:
    if node is None:
        return 0
    return node.value + sum_0(node.next)


def insert_0(tree: Tree_0 | None, key: int) -> Tree_0:
    if tree is None:
        return Tree_0(key)
    if key < tree.key:
        tree.left = insert_0(tree.left, key)
    else:
        tree.right = insert_0(tree.right, key)
    return tree


def height_0(tree: Tree_0 | None) -> int:
    if tree is None:
        return 0
    return 1 + larger_0(height_0(tree.left), height_0(tree.right))


def larger_0(a: int, b: int) -> int:
    if a > b:
        return a
    return b


def gcd_0(a: int, b: int) -> int:
    while b != 0:
        rest = a - a // b * b
        a = b
        b = rest
    return a


def exercise_0(limit: int) -> int:
    numbers = None
    ordered = None
    savings = Account_0("Ada")
    i = 0
    while i < limit:
        number = int(input())
        numbers = push_0(numbers, number)
        ordered = insert_0(ordered, number)
        savings.deposit(gcd_0(number, 12))
        i = i + 1
    total_0 = sum_0(numbers)
    if not savings.withdraw(total_0):
        print(savings.owner, "cannot pay")
    print(length_0(numbers), height_0(ordered))
    return total_0
