DIM V(2)
A=10; A+=5; A-=3; A*=2+1; A/=8; PRINT A
S="X"; S:="Y":S; PRINT S
V(2)=1; V(2)+=V(2); V(2):="!"; PRINT V(2)
D=""; D<2>=4; D<2>+=1; D<2>:="A"; D<2,-1>="B"; PRINT D<2,1>:D<2,2>
N=0; N++; ++N; N++; N--; PRINT N; --N; PRINT N
PRINT 5--2
