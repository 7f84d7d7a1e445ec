// What the kernels for plain lines and for shapes share.

// SPLAT fills y with the 64-bit value v.
#define SPLAT(v, x, y) \
	MOVQ         v, AX; \
	VMOVQ        AX, x; \
	VPBROADCASTQ x, y

// DIGIT_CONSTANTS sets the registers with which digits are found and joined:
//
//	Y13  LF              Y12  '0'              Y11  the largest digit
//	Y10  bytes 10, 1     Y9   words 100, 1     Y8   words 10000, 1
#define DIGIT_CONSTANTS \
	SPLAT($0x0a0a0a0a0a0a0a0a, X13, Y13); \
	SPLAT($0x3030303030303030, X12, Y12); \
	SPLAT($0x0909090909090909, X11, Y11); \
	SPLAT($0x010a010a010a010a, X10, Y10); \
	SPLAT($0x0001006400010064, X9, Y9);   \
	SPLAT($0x0001271000012710, X8, Y8)
