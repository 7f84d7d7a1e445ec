//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// FACE_SHIFT is the logarithm of the size of a face.
#define FACE_SHIFT 6

// A register holds a whole pair: sx, sy, tx, ty. The first loop finds the cells and
// starts to fetch them. The second reads them, and starts to fetch their faces.
TEXT ·locateAVX2(SB), NOSPLIT, $0-33
	MOVQ f+0(FP), AX
	MOVQ b+8(FP), R8
	MOVQ points+16(FP), SI
	MOVQ n+24(FP), CX
	LEAQ batch_points(R8), DI
	LEAQ batch_ids(R8), DX
	MOVQ faces_cells(AX), R12
	MOVQ faces_list(AX), R13

	VPBROADCASTQ (faces_raster+raster_shift)(AX), Y11
	VPBROADCASTQ (faces_raster+raster_rows)(AX), Y12
	VPBROADCASTQ (faces_raster+raster_margin)(AX), Y13
	VPXOR        Y7, Y7, Y7
	VPCMPEQQ     Y6, Y6, Y6
	VPSLLVQ      Y11, Y6, Y5 // all but the position within a cell
	VPADDQ       Y13, Y13, Y4
	VPSUBQ       Y6, Y4, Y4  // 2*margin + 1

pair:
	VMOVDQU  (SI), Y0
	VMOVDQU  Y0, (DI)
	VPCMPGTQ Y0, Y7, Y6 // nowhere
	VPADDQ   Y13, Y0, Y1
	VPANDN   Y1, Y5, Y1
	VPCMPGTQ Y1, Y4, Y1 // near a border
	VPOR     Y6, Y1, Y1
	VPSRLDQ  $8, Y1, Y2
	VPOR     Y2, Y1, Y1

	VPSRLVQ      Y11, Y0, Y0
	VPSRLDQ      $8, Y0, Y2
	VPMULUDQ     Y12, Y0, Y0
	VPADDQ       Y2, Y0, Y0
	VPOR         Y1, Y0, Y0 // the cell, or -1
	VEXTRACTI128 $1, Y0, X1
	VMOVQ        X0, R9
	VMOVQ        X1, R10
	MOVL         R9, (DX)
	MOVL         R10, 4(DX)
	PREFETCHT0   (R12)(R9*4)
	PREFETCHT0   (R12)(R10*4)

	ADDQ $32, SI
	ADDQ $32, DI
	ADDQ $8, DX
	DECQ CX
	JNZ  pair
	VZEROUPPER

	LEAQ batch_ids(R8), DI
	XORL BX, BX

point:
	MOVL       (DI), R9
	MOVL       R9, R10
	SARL       $31, R10 // -1 near a border, else 0
	ORL        R10, BX
	XORL       R10, R9
	MOVL       (R12)(R9*4), R9
	ORL        R9, R10
	MOVL       R10, (DI)
	SHLQ       $FACE_SHIFT, R9
	PREFETCHT0 (R13)(R9*1)
	ADDQ       $4, DI
	CMPQ       DI, DX
	JB         point

	ANDL $1, BX
	MOVB BX, nearBorder+32(FP)
	RET

// Byte shuffles that spread four positions over sixteen pairs: each four times in turn, and
// all four four times over. Unpacking swaps the second and third quarter of the pairs,
// so the first shuffle has them swapped already.
DATA eachPosition<>+0(SB)/8, $0x0100010001000100
DATA eachPosition<>+8(SB)/8, $0x0504050405040504
DATA eachPosition<>+16(SB)/8, $0x0302030203020302
DATA eachPosition<>+24(SB)/8, $0x0706070607060706
GLOBL eachPosition<>(SB), RODATA|NOPTR, $32

// Shuffles that spread two of four longs over the halves of a register.
DATA firstTwo<>+0(SB)/8, $0
DATA firstTwo<>+8(SB)/8, $0
DATA firstTwo<>+16(SB)/8, $0x0000000100000001
DATA firstTwo<>+24(SB)/8, $0x0000000100000001
GLOBL firstTwo<>(SB), RODATA|NOPTR, $32

DATA lastTwo<>+0(SB)/8, $0x0000000200000002
DATA lastTwo<>+8(SB)/8, $0x0000000200000002
DATA lastTwo<>+16(SB)/8, $0x0000000300000003
DATA lastTwo<>+24(SB)/8, $0x0000000300000003
GLOBL lastTwo<>(SB), RODATA|NOPTR, $32

// IDLE marks, in both halves of y, the gateways of a face that have no flag for the other face.
#define IDLE(face, other, y) \
	VBROADCASTI128 face_flags(face), y      \
	VPBROADCASTD   face_groups(other), Y6 \
	VPAND          Y6, y, y                  \
	VPCMPEQD       Y13, y, y

#define CONSTANT(bits, x, y) \
	MOVL         $bits, AX \
	VMOVD        AX, x     \
	VPBROADCASTD x, y

// FACES points AX and BX at the faces of the pair whose number is in i.
#define FACES(i) \
	MOVL batch_ids(DI)(i*8), AX     \
	MOVL (batch_ids+4)(DI)(i*8), BX \
	SHLQ $FACE_SHIFT, AX            \
	SHLQ $FACE_SHIFT, BX            \
	ADDQ R12, AX                    \
	ADDQ R12, BX

// OFFSETS points DX at the offsets of the pair whose number is in i.
#define OFFSETS(i) \
	MOVQ i, DX  \
	SHLQ $6, DX \
	LEAQ batch_offsets(DI)(DX*1), DX

// LIST appends to the list at R9 those of eight offsets that are not marked idle.
#define LIST(offsets, idle) \
	VMOVMSKPS idle, AX          \
	VPMOVZXBD (R10)(AX*8), Y6   \
	VPERMD    offsets, Y6, Y6   \
	VMOVDQU   Y6, (R9)          \
	MOVBLZX   keepers_count(R10)(AX*1), AX \
	LEAQ      (R9)(AX*4), R9

// ADD_SIGNED adds the coordinate at `at` to the lanes of Y0, negated where Y5 has the given bit.
#define ADD_SIGNED(at, bit) \
	VPBROADCASTQ at, Y6            \
	VPSUBQ       Y6, Y13, Y7       \
	VPSLLQ       $(63-bit), Y5, Y4 \
	VBLENDVPD    Y4, Y7, Y6, Y6    \
	VPADDQ       Y6, Y0, Y0

// COSTS stores the costs from a point of the pair at SI to the gateways of its face, for the
// pair at DX. Y11 is the shift of a cost that still has its sign bits, and Y8 masks those.
#define COSTS(face, point) \
	VPMOVSXDQ face_costs(face), Y5  \
	VPANDN    Y5, Y8, Y0            \
	VPSLLVQ   Y11, Y0, Y0           \
	ADD_SIGNED((16*point)(SI), 0)   \
	ADD_SIGNED((16*point+8)(SI), 1) \
	VMOVDQU   Y0, (batch_costs-batch_offsets+32*point)(DX)

// THROUGH sets y to the four numbers of gateway k of the first point, as lengths, plus the
// cost of that gateway. Four plain loads cost less than a gather instruction.
#define THROUGH(k, x, y) \
	MOVL         (16*k)(DX), AX                           \
	MOVL         (16*k+4)(DX), BX                         \
	VPINSRW      $0, (R13)(AX*2), X13, x                  \
	VPINSRW      $1, (R13)(BX*2), x, x                    \
	MOVL         (16*k+8)(DX), AX                         \
	MOVL         (16*k+12)(DX), BX                        \
	VPINSRW      $2, (R13)(AX*2), x, x                    \
	VPINSRW      $3, (R13)(BX*2), x, x                    \
	VPMOVZXWQ    x, y                                     \
	VPSLLVQ      Y12, y, y                                \
	VPBROADCASTQ (batch_costs-batch_offsets+8*k)(DX), Y6 \
	VPADDQ       Y6, y, y

// Short loops let the processor have several pairs under way. The first finds the offsets
// of each pair, and the second starts to fetch the numbers in use. Meanwhile the third
// finds the costs, and the last then the lengths.
//
// AVX2 has no minimum of 64-bit integers. Lengths are in the same order as the floats
// with their bits, so VMINPD serves.
TEXT ·measureAVX2(SB), NOSPLIT, $0-56
	MOVQ         f+0(FP), AX
	MOVQ         b+8(FP), DI
	MOVQ         faces_list(AX), R12
	MOVQ         numbers+16(FP), R13
	MOVQ         n+40(FP), CX
	LEAQ         batch_points(DI), SI
	VPBROADCASTQ (faces_raster+raster_shift)(AX), Y11
	VPBROADCASTQ shift+24(FP), Y12
	VPXOR        Y13, Y13, Y13
	CONSTANT(0x00030003, X8, Y8)
	CONSTANT(0x001f001f, X9, Y9)
	CONSTANT(0x00200400, X10, Y10) // the factors 1024 and 32
	MOVL         unused+32(FP), AX
	VMOVD        AX, X14
	VPBROADCASTD X14, Y14
	XORL         R8, R8
	LEAQ         batch_fetch(DI), R9
	LEAQ         ·toKeep(SB), R10

offsets:
	// With the later position in row r of block B, and the earlier one c, the offset is
	// 512 B(B+1) + 4r + 32(c - c%4) + c%4, as tiles.Form lays out a half table of words.
	FACES(R8)
	VPBROADCASTQ face_positions(AX), Y0
	VPSHUFB      eachPosition<>(SB), Y0, Y0
	VPBROADCASTQ face_positions(BX), Y1
	VPMAXUW      Y0, Y1, Y2
	VPMINUW      Y0, Y1, Y3
	VPSRLW       $5, Y2, Y0
	VPMULLW      Y0, Y0, Y1
	VPADDW       Y0, Y1, Y0 // B(B+1)
	VPAND        Y9, Y2, Y2
	VPSLLW       $2, Y2, Y2
	VPAND        Y8, Y3, Y1
	VPADDW       Y1, Y2, Y2 // 4r + c%4
	VPANDN       Y3, Y8, Y3 // c - c%4
	VPSRLW       $1, Y0, Y0 // even, and now within a signed word
	VPUNPCKLWD   Y3, Y0, Y4
	VPUNPCKHWD   Y3, Y0, Y5
	VPMADDWD     Y10, Y4, Y4
	VPMADDWD     Y10, Y5, Y5
	VPUNPCKLWD   Y13, Y2, Y0
	VPUNPCKHWD   Y13, Y2, Y1
	VPADDD       Y0, Y4, Y4
	VPADDD       Y1, Y5, Y5
	CMPB         large+36(FP), $0
	JEQ          keep

	// A gateway with no flag for any of the other face's groups reads the unused number.
	IDLE(AX, BX, Y0)
	IDLE(BX, AX, Y1)
	VPERMILPS    firstTwo<>(SB), Y0, Y2
	VPERMILPS    lastTwo<>(SB), Y0, Y3
	VPOR         Y1, Y2, Y2
	VPOR         Y1, Y3, Y3
	VBLENDVPS    Y2, Y14, Y4, Y4
	VBLENDVPS    Y3, Y14, Y5, Y5
	LIST(Y4, Y2)
	LIST(Y5, Y3)

keep:
	OFFSETS(R8)
	VMOVDQU      Y4, (DX)
	VMOVDQU      Y5, 32(DX)
	INCQ         R8
	CMPQ         R8, CX
	JLT          offsets

	LEAQ batch_fetch(DI), DX
	CMPB large+36(FP), $0
	JEQ  fetched

fetch:
	MOVL       (DX), AX
	PREFETCHT0 (R13)(AX*2)
	ADDQ       $4, DX
	CMPQ       DX, R9
	JB         fetch

fetched:
	MOVQ         $const_signBits, AX
	VMOVQ        AX, X0
	VPBROADCASTQ X0, Y0
	VPSUBQ       Y0, Y11, Y11
	VPSRLQ       $48, Y8, Y8 // 3 in each lane
	XORL         R9, R9      // counts the pairs
	XORL         R10, R10    // counts the unusual ones

costs:
	FACES(R9)
	OFFSETS(R9)
	COSTS(AX, 0)
	COSTS(BX, 1)

	// The words of the first face's sight lines, region and part meet those of the second, and
	// then the same with the second's sight lines swapped. A usual pair has only the parts equal.
	VPBROADCASTQ face_sightLines(AX), X2
	VPBROADCASTQ face_sightLines(BX), X3
	VPSHUFHW     $0xe1, X3, X3
	VPCMPEQW     X2, X3, X2
	VPMOVMSKB    X2, AX
	MOVL         R9, batch_unusual(DI)(R10*4)
	XORL         $0xc0c0, AX
	NEGL         AX // carries unless 0
	ADCQ         $0, R10
	ADDQ         $32, SI
	INCQ         R9
	CMPQ         R9, CX
	JLT          costs

	LEAQ batch_offsets(DI), DX
	LEAQ batch_lengths(DI), R9

lengths:
	THROUGH(0, X2, Y2)
	THROUGH(1, X3, Y3)
	THROUGH(2, X4, Y4)
	THROUGH(3, X5, Y5)
	VMINPD       Y3, Y2, Y2
	VMINPD       Y5, Y4, Y4
	VMINPD       Y4, Y2, Y2
	VPADDQ       (batch_costs-batch_offsets+32)(DX), Y2, Y2
	VEXTRACTI128 $1, Y2, X3
	VMINPD       X3, X2, X2
	VPSRLDQ      $8, X2, X3
	VMINPD       X3, X2, X2
	VMOVQ        X2, (R9)
	ADDQ         $64, DX
	ADDQ         $8, R9
	DECQ         CX
	JNZ          lengths

	MOVQ R10, ret+48(FP)
	VZEROUPPER
	RET
