; flags:
	MVI	A,‘X’
	MVI A,1
 	NOP
	DB	'X’
	DB	5–1
	DB	'café'
	MOV	A, B
