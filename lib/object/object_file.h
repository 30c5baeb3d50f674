// The .o file: an object as versioned text, specified in docs/formats.md.
#ifndef LIB_OBJECT_OBJECT_FILE_H
#define LIB_OBJECT_OBJECT_FILE_H

#include "lib/object/object.h"

// The object must have been assembled without errors, and not yet be linked.
void object_write(const Object *object, Buffer *out);

// Fills an empty object, and names it `name`. What is accepted is safe to link, whatever the file
// held. After a failure the object is empty again.
bool object_read(Object *object, Bytes contents, const char *name, Diag *diag);

// Whether the contents start as an object of any version does.
bool is_object_file(Bytes contents);

#endif
