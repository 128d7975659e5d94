OPENQASM 3.0;
include "stdgates.inc";
gate sxdg _gate_q_0 {
  s _gate_q_0;
  h _gate_q_0;
  s _gate_q_0;
}
gate r(p0, p1) _gate_q_0 {
  U(p0, -(pi/2) + p1, (pi/2) - p1) _gate_q_0;
}
qubit[1] q;
rx(pi/2) q[0];
delay[100.0ns] q[0];
ry(-3*pi/4) q[0];
delay[0.25us] q[0];
rz(0.3) q[0];
sxdg q[0];
delay[1e-07s] q[0];
r(pi, pi/6) q[0];
id q[0];
z q[0];
s q[0];
delay[50.0ns] q[0];
