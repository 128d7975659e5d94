OPENQASM 3;
qreg q[2];
delay[1us] $3;
delay[1us] q[1];
barrier q, $3;
u1(pi/2) $3;
