; flags: -b h8
	CPU	6800
