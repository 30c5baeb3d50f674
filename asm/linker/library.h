// Libraries: archives of objects, of which a link takes only the members that it needs.
#ifndef ASM_LINKER_LIBRARY_H
#define ASM_LINKER_LIBRARY_H

#include "lib/object/object.h"

typedef VEC(Object) Objects;

void objects_free(Objects *objects);

// Appends the objects in an archive, each named as "libio.a(put.o)". Other members are passed over.
bool library_read(Objects *members, Bytes archive, const char *path, Diag *diag);

// Moves members to the end of `modules`, in the order in which they are first needed, until no
// symbol is wanted that a member has. Of two that have one the first is taken, unless only the
// second suits the modules' family of CPU and `board`, which may be NULL. `kept` lists more symbols
// that are wanted, and ends with NULL. A member that is moved leaves an empty object behind.
void library_search(Objects *modules, Objects *members, const Board *board,
                    const char *const *kept);

#endif
