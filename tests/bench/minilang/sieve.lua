local size, crossed, primes = 2000000, {}, 0
for i = 1, size do
  crossed[i] = 0
end
for i = 2, size - 1 do
  if crossed[i] == 0 then
    primes = primes + 1
    local multiple = i + i
    while multiple < size do
      crossed[multiple] = 1
      multiple = multiple + i
    end
  end
end
print(primes)
