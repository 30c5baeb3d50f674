* flags: -v
	LDAA	#2+3*4
	FCB	1, 2
	FCC	"AB",13
