PRINT (1 & 0):(1 ! 0):(1 >< 2):(1 != 1)
PRINT 2^10:" ":2**3*2:" ":-2^2:" ":2^-1:" ":9^0.5
PRINT DTX(255):" ":DTX(10,4):" ":XTD("FF")
PRINT BITAND(12,10):" ":BITOR(12,10):" ":BITXOR(12,10)
X=3; PRINT (IF X>2 THEN "BIG" ELSE 1/0)
PRINT FMT(3.14159,"R2#6"):"|":FMT("AB","L#4"):"|"
