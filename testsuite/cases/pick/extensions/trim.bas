S="--A--B--"
PRINT TRIM(S,"-"):" ":TRIM(S,"-","A"):" ":TRIM(S,"-","B"):" ":TRIM(S,"-","L"):" ":TRIM(S,"-","T")
PRINT "[":TRIMF("  A  B  "):"][":TRIMB("  A  B  "):"][":TRIM("--","-","B"):"]"
