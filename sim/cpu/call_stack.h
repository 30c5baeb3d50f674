// A shadow of the guest's stack: the calls and interrupts that have not returned.
//
// Calls are not paired with returns. A frame ends when the stack pointer has risen past its return
// address, which is also right for code that drops or swaps that address.
#ifndef SIM_CPU_CALL_STACK_H
#define SIM_CPU_CALL_STACK_H

#include <stdint.h>

enum { CALL_STACK_DEPTH = 256 };

typedef enum { FRAME_CALL, FRAME_INTERRUPT } FrameKind;

typedef struct {
    uint16_t site;   // the calling instruction, or the one that was interrupted before it ran
    uint16_t target; // where it went
    uint16_t sp;     // just after the return address, or the 6800's registers, were pushed
    uint16_t kind;   // a FrameKind
} CallFrame;

// The outermost frame comes first. When it is full, the outer half is forgotten.
typedef struct {
    CallFrame frames[CALL_STACK_DEPTH];
    uint32_t depth;
} CallStack;

// For a call, a restart or an interrupt. Frames at or below the new one's `sp` have ended.
void call_stack_enter(CallStack *calls, CallFrame frame);

// For a return, with the stack pointer after it. Frames below `sp` have ended.
void call_stack_unwind(CallStack *calls, uint16_t sp);

#endif
