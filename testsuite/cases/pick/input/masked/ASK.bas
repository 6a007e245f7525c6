INPUT @(10,2):D "D"
E=D; INPUT @(10,3):E "D"
F=D; INPUT @(10,4):F "D"
PRINT
PRINT D:" ":E:" [":F:"]"
