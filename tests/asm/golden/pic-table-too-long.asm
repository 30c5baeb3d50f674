* flags: --dialect heath -o out.abs
	CODE	PIC
	JMP	*
	DS	65523
	DB	1
	END
