local sum, sign, i = 0.0, 1.0, 0.0
while i < 10000000 do
  sum = sum + sign * 4 / (2 * i + 1)
  sign = -sign
  i = i + 1
end
print(string.format("%.6f", sum))
