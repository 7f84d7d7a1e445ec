//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// MIN lowers the 64-bit lanes of acc to those of v. AVX2 has no such instruction.
#define MIN(v, acc, tmp) \
	VPCMPGTQ  v, acc, tmp \
	VBLENDVPD tmp, v, acc, acc

// A register holds a whole pair: sx, sy, tx, ty.
TEXT ·locateAVX2(SB), NOSPLIT, $0-40
	MOVQ r+0(FP), AX
	MOVQ pairs+8(FP), SI
	MOVQ spots+16(FP), DI
	MOVQ cells+24(FP), DX
	MOVQ n+32(FP), CX

	VBROADCASTF128 Raster_Origin(AX), Y8
	VBROADCASTF128 Raster_Max(AX), Y9
	VBROADCASTSD   Raster_Scale(AX), Y10
	VPBROADCASTQ   Raster_Shift(AX), Y11
	VPBROADCASTQ   Raster_Rows(AX), Y12
	VPBROADCASTQ   Raster_Margin(AX), Y13
	VPXOR          Y7, Y7, Y7
	VPCMPEQQ       Y6, Y6, Y6
	VPSLLVQ        Y11, Y6, Y5            // all but the position within a cell
	VPADDQ         Y13, Y13, Y4
	VPSUBQ         Y6, Y4, Y4             // 2*Margin + 1
	MOVQ           $0x4330000000000000, BX
	VMOVQ          BX, X14
	VPBROADCASTQ   X14, Y14               // 2^52: adding it leaves the rounded integer in the low bits

next:
	VMOVUPD   (SI), Y0
	VSUBPD    Y8, Y0, Y0
	VMULPD    Y10, Y0, Y0
	VCMPPD    $0x1d, Y7, Y0, Y1 // at least 0, and not NaN
	VBLENDVPD Y1, Y0, Y9, Y0
	VMINPD    Y9, Y0, Y0
	VADDPD    Y14, Y0, Y0
	VPSUBQ    Y14, Y0, Y0
	VMOVDQU   Y0, (DI)

	VPADDQ   Y13, Y0, Y1
	VPANDN   Y1, Y5, Y1
	VPCMPGTQ Y1, Y4, Y1 // near a border
	VPSRLDQ  $8, Y1, Y2
	VPOR     Y2, Y1, Y1

	VPSRLVQ      Y11, Y0, Y0
	VPSRLDQ      $8, Y0, Y2
	VPMULUDQ     Y12, Y0, Y0
	VPADDQ       Y2, Y0, Y0
	VPXOR        Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPUNPCKLDQ   X1, X0, X0
	VMOVQ        X0, (DX)

	ADDQ $32, SI
	ADDQ $32, DI
	ADDQ $8, DX
	DECQ CX
	JNZ  next
	VZEROUPPER
	RET

// FACES points AX and BX at the faces of the pair at SI, and loads the second's columns into R8-R11.
#define FACES \
	MOVL   (SI), AX                \
	MOVL   4(SI), BX               \
	IMUL3Q $Face__size, AX, AX     \
	IMUL3Q $Face__size, BX, BX     \
	ADDQ   R12, AX                 \
	ADDQ   R12, BX                 \
	MOVL   Face_Column(BX), R8     \
	MOVL   Face_Column+4(BX), R9   \
	MOVL   Face_Column+8(BX), R10  \
	MOVL   Face_Column+12(BX), R11

// ROW points DX at row i of the face at AX, in the table at R13.
#define ROW(i) \
	MOVL (Face_Row+4*i)(AX), DX \
	LEAQ (R13)(DX*2), DX

#define EXPECT(i) \
	ROW(i)                 \
	PREFETCHT0 (DX)(R8*2)  \
	PREFETCHT0 (DX)(R9*2)  \
	PREFETCHT0 (DX)(R10*2) \
	PREFETCHT0 (DX)(R11*2)

TEXT ·expectAVX2(SB), NOSPLIT, $0-32
	MOVQ faces+0(FP), R12
	MOVQ ids+8(FP), SI
	MOVQ table+16(FP), R13
	MOVQ n+24(FP), CX

next:
	FACES
	EXPECT(0)
	EXPECT(1)
	EXPECT(2)
	EXPECT(3)
	ADDQ $8, SI
	DECQ CX
	JNZ  next
	RET

// ADD_SIGNED adds the coordinate at `at` to the lanes of acc, negated where Y5 has the given bit.
#define ADD_SIGNED(at, bit, acc) \
	VPBROADCASTQ at, Y6          \
	VPSUBQ       Y6, Y13, Y7     \
	VPSLLQ       $(63-bit), Y5, Y8 \
	VBLENDVPD    Y8, Y7, Y6, Y6  \
	VPADDQ       Y6, acc, acc

// COSTS sets acc to the costs from the spot at offset `at` from DI to the four gateways of its face.
#define COSTS(face, at, acc) \
	VPMOVSXDQ Face_Cost(face), acc \
	VPSLLVQ   Y11, acc, acc        \
	VPMOVZXBQ Face_Signs(face), Y5 \
	ADD_SIGNED(at(DI), 0, acc)     \
	ADD_SIGNED((at+8)(DI), 1, acc)

// THROUGH sets y to the four table entries of row i plus the cost, in Y0, of that row's
// gateway. Four plain loads cost less than a gather instruction, and read nothing beside.
#define THROUGH(i, x, y) \
	ROW(i)                               \
	VPINSRW   $0, (DX)(R8*2), X13, x     \
	VPINSRW   $1, (DX)(R9*2), x, x       \
	VPINSRW   $2, (DX)(R10*2), x, x      \
	VPINSRW   $3, (DX)(R11*2), x, x      \
	VPMOVZXWQ x, y                       \
	VPSLLVQ   Y12, y, y                  \
	VPERMQ    $(0x55*i), Y0, Y6          \
	VPADDQ    Y6, y, y

TEXT ·leastAVX2(SB), NOSPLIT, $0-64
	MOVQ         faces+0(FP), R12
	MOVQ         ids+8(FP), SI
	MOVQ         spots+16(FP), DI
	MOVQ         table+24(FP), R13
	MOVQ         out+32(FP), R14
	MOVQ         n+40(FP), CX
	VPBROADCASTQ shift+48(FP), Y11
	VPBROADCASTQ tableShift+56(FP), Y12
	VPXOR        Y13, Y13, Y13

next:
	FACES
	COSTS(AX, 0, Y0)
	COSTS(BX, 16, Y1)
	THROUGH(0, X2, Y2)
	THROUGH(1, X3, Y3)
	THROUGH(2, X9, Y9)
	THROUGH(3, X10, Y10)
	MIN(Y3, Y2, Y5)
	MIN(Y10, Y9, Y7)
	MIN(Y9, Y2, Y5)
	VPADDQ       Y1, Y2, Y2
	VEXTRACTI128 $1, Y2, X3
	MIN(X3, X2, X5)
	VPSRLDQ      $8, X2, X3
	MIN(X3, X2, X5)
	VMOVQ        X2, (R14)

	ADDQ $8, SI
	ADDQ $32, DI
	ADDQ $8, R14
	DECQ CX
	JNZ  next
	VZEROUPPER
	RET
