-- A list is nil, or a pair of its first element and the rest.
local function upto(n, xs)
  if n == 0 then
    return xs
  end
  return upto(n - 1, { n, xs })
end

local function map(f, xs)
  if xs == nil then
    return nil
  end
  return { f(xs[1]), map(f, xs[2]) }
end

local function fold(f, total, xs)
  if xs == nil then
    return total
  end
  return fold(f, f(total, xs[1]), xs[2])
end

local function times(factor)
  return function(n) return n * factor end
end

local total = 0
for left = 4000, 1, -1 do
  total = fold(function(a, b) return a + b end, total, map(times(left), upto(200, nil)))
end
print(total)
