; flags: --dialect modern
EQU	MACRO
	ENDM
	* EQU 5
