DIM X(3), Y(1,1)
PRINT X(1):X(2):X(3):" ":Y(1,1)
