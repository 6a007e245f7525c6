DIM A(1,2), B(2)
A(1,1)=1; A(1,2)=2; B(1)="C"; B(2)="D"
CHAIN "RUN BP SECOND (I)"
