* flags: --dialect heath -o out.abs
	CODE	PIC,65000
	JMP	*
	DS	1000
	DB	1
	END
