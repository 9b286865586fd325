local function account(start)
  return {
    balance = start,
    deposit = function(self, amount)
      self.balance = self.balance + amount
    end,
  }
end

local function pay(to, rate, hours)
  to:deposit(rate(hours))
end

local total = 0
for round = 0, 19999 do
  local savings = account(round)
  local function rate(worked)
    return worked * 3 + round
  end
  for hours = 0, 49 do
    pay(savings, rate, hours)
    savings:deposit(1)
  end
  total = total + savings.balance
end
print(total)
