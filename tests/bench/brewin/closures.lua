local function counter(count)
  return function(step)
    count = count + step
    return count
  end
end

local total = 0
for i = 0, 1499999 do
  local advance = counter(i)
  total = total + advance(1) + advance(2)
end
print(total)
