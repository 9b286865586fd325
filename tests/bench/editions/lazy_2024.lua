-- Each argument is a closure that computes its value at most once.
local function delay(compute)
  local value
  return function()
    if compute then
      value, compute = compute(), nil
    end
    return value
  end
end

local function pick(wanted, first, second)
  if wanted() then
    return first()
  end
  return second()
end

local function fib(n)
  return pick(delay(function() return n() < 2 end), n, delay(function()
    return fib(delay(function() return n() - 1 end)) + fib(delay(function() return n() - 2 end))
  end))
end

print(fib(function() return 27 end))
