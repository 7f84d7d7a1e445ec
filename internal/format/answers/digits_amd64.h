// What the kernels for distances and for points share.

// CONSTANT defines four copies of a 64-bit value.
#define CONSTANT(name, v) \
	DATA  name<>+0(SB)/8, v;  \
	DATA  name<>+8(SB)/8, v;  \
	DATA  name<>+16(SB)/8, v; \
	DATA  name<>+24(SB)/8, v; \
	GLOBL name<>(SB), RODATA|NOPTR, $32

CONSTANT(half, $0x3fe0000000000000)
CONSTANT(one, $0x3ff0000000000000)

// Reciprocals, close enough for eight digits and for two.
CONSTANT(overTenThousand, $109951163)  // by 2^40
CONSTANT(overTen, $0x199a199a199a199a) // by 2^16

// ROUND splits the numbers of Y1 as putFixed does: the whole parts go to Y0, and
// the fractions, times scale and rounded, to Y1.
#define ROUND(scale) \
	VROUNDPD $0x0b, Y1, Y0;       \
	VSUBPD   Y0, Y1, Y1;          \
	VMULPD   scale, Y1, Y1;       \
	VADDPD   half<>(SB), Y1, Y1;  \
	VROUNDPD $0x0b, Y1, Y1;       \
	VCMPPD   $0x00, scale, Y1, Y2; \
	VANDNPD  Y1, Y2, Y1;          \
	VANDPD   one<>(SB), Y2, Y2;   \
	VADDPD   Y2, Y0, Y0
