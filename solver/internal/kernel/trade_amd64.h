// What the vector forms of a Trade share.

// ROW points a register at row number index of a table whose rows have that many parts. CX is the stride in bytes.
#define ROW(table, index, parts, register) \
	IMUL3Q $parts, index(R11), register \
	IMULQ  CX, register                 \
	ADDQ   table(R11), register

// MASK points a register at the mask that leaves out the lane of a cluster.
#define MASK(cluster, register) \
	MOVQ cluster(R11), DX                 \
	NEGQ DX                               \
	LEAQ ·skip+(const_middle*8)(SB), register \
	LEAQ (register)(DX*8), register

// OPEN_TRADE takes the trade in R11. It leaves the rows of A and B in AX and BX, the traffic of I and J in SI and DI,
// the masks of A and B in R8 and R9, the number of hubs in DX, the stride in bytes in CX, and three times that in R10.
#define OPEN_TRADE \
	MOVQ Trade_Stride(R11), CX                   \
	SHLQ $3, CX                                  \
	LEAQ (CX)(CX*2), R10                         \
	ROW(Trade_Rows, Trade_A, const_RowParts, AX) \
	ROW(Trade_Rows, Trade_B, const_RowParts, BX) \
	ROW(Trade_Traffic, Trade_I, 2, SI)           \
	ROW(Trade_Traffic, Trade_J, 2, DI)           \
	MASK(Trade_A, R8)                            \
	MASK(Trade_B, R9)                            \
	MOVQ Trade_Hubs(R11), DX

// The parts of a row.
#define FLOW_OUT(row) (row)
#define FLOW_IN(row) (row)(CX*1)
#define UNIT_PRICE(row) (row)(CX*2)
#define MODULE_COST(row) (row)(R10*1)
#define BAND(row) (row)(CX*4)

// ADVANCE steps over some lanes, and sets the flags to "greater" while any are left.
#define ADVANCE(lanes) \
	ADDQ $(lanes*8), AX \
	ADDQ $(lanes*8), BX \
	ADDQ $(lanes*8), SI \
	ADDQ $(lanes*8), DI \
	ADDQ $(lanes*8), R8 \
	ADDQ $(lanes*8), R9 \
	SUBQ $lanes, DX
