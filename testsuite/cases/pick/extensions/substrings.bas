S="A,BB,CCC,DDDD"
PRINT FIELD(S,",",2,2):" ":COL1():" ":COL2():" ":FIELD(S,",",3,9)
PRINT S[3]:" ":S[99]:" ":S[",",1,2]
S[3,2]="x"; PRINT S
S="AB"; S[5,1]="Z"; S[1,0]=">"; PRINT S
D="ONE":@AM:"TWO"; D<2>[1,1]="t"; PRINT D<2>:D<1>
