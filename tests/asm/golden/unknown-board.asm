; flags:
; kit77: board=h89
