#include "dbg/engine/checkpoints.h"

#include <string.h>

#include "dbg/engine/internal.h"
#include "sim/machine/history.h"

// All that the machine had been given.
typedef struct Past {
    VEC(LogEntry) log;
    Spells spells;
    size_t first_users;
} Past;

const Checkpoint *checkpoint_add(Engine *engine) {
    const Machine *machine = engine->machine;
    Control *control = engine->control;
    Past *past = mem_alloc(1, sizeof *past);
    for (size_t i = 0; i < machine->state.inputs_taken; i++) {
        VEC_PUSH(&past->log, machine->log.items[i]);
    }
    for (size_t i = 0; i < control->spells.count; i++) {
        VEC_PUSH(&past->spells, control->spells.items[i]);
    }
    past->first_users = control->first_users;

    Checkpoint *checkpoint = mem_alloc(1, sizeof *checkpoint);
    *checkpoint =
        (Checkpoint){++control->last_checkpoint, machine->state.now, engine_pc(engine), past};
    VEC_PUSH(&engine->checkpoints, checkpoint);
    return checkpoint;
}

static size_t index_of(const Engine *engine, uint32_t number) {
    size_t i = 0;
    while (i < engine->checkpoints.count && engine->checkpoints.items[i]->number != number) {
        i++;
    }
    return i;
}

bool checkpoint_delete(Engine *engine, uint32_t number) {
    const size_t i = index_of(engine, number);
    if (i == engine->checkpoints.count) {
        return false;
    }
    Checkpoint **items = engine->checkpoints.items;
    VEC_FREE(&items[i]->past->log);
    VEC_FREE(&items[i]->past->spells);
    free(items[i]->past);
    free(items[i]);
    memmove(items + i, items + i + 1, (--engine->checkpoints.count - i) * sizeof *items);
    return true;
}

void checkpoints_clear(Engine *engine) {
    while (engine->checkpoints.count) {
        checkpoint_delete(engine, (*VEC_LAST(&engine->checkpoints))->number);
    }
    VEC_FREE(&engine->checkpoints);
    engine->control->last_checkpoint = 0;
}

static bool same_entry(const LogEntry *a, const LogEntry *b) {
    return a->at == b->at && a->queued == b->queued && a->input.kind == b->input.kind &&
           a->input.address == b->input.address && a->input.value == b->input.value &&
           a->input.duration == b->input.duration;
}

static bool is_in_history(const Machine *machine, const Checkpoint *checkpoint) {
    const size_t count = checkpoint->past->log.count;
    bool same = checkpoint->at <= machine->history.frontier && count <= machine->log.count &&
                (count == machine->log.count || machine->log.items[count].at > checkpoint->at);
    for (size_t i = 0; same && i < count; i++) {
        same = same_entry(&machine->log.items[i], &checkpoint->past->log.items[i]);
    }
    return same;
}

// Powers on, with the tapes under the numbers that they had.
static void start_over(Machine *machine) {
    VEC(Buffer) tapes = {0};
    for (size_t i = 0; i < machine->tapes.count; i++) {
        VEC_PUSH(&tapes, (Buffer){0});
        buffer_put_str(VEC_LAST(&tapes), buffer_str(&machine->tapes.items[i]));
    }
    MachineSetup setup = machine->setup;
    if (setup.tape.size && tapes.count) {
        setup.tape = buffer_bytes(&tapes.items[0]);
    }
    machine_power_on(machine, &setup);
    for (size_t i = 0; i < tapes.count; i++) {
        if (i >= machine->tapes.count) {
            machine_add_tape(machine, buffer_bytes(&tapes.items[i]));
        }
        buffer_free(&tapes.items[i]);
    }
    VEC_FREE(&tapes);
}

static void live_again(Engine *engine, const Checkpoint *checkpoint) {
    Machine *machine = engine->machine;
    Control *control = engine->control;
    const Past *past = checkpoint->past;
    control->console_muted = true;
    start_over(machine);
    const size_t queued = machine->log.count; // by the power-on
    history_replay(machine, past->log.items + queued, past->log.count - queued, checkpoint->at);
    control->console_muted = false;

    control->spells.count = 0;
    for (size_t i = 0; i < past->spells.count; i++) {
        VEC_PUSH(&control->spells, past->spells.items[i]);
    }
    control->first_users = past->first_users;
    life_forget_future(engine);
    life_set_traps(engine);
}

bool checkpoint_restart(Engine *engine, uint32_t number) {
    const size_t i = index_of(engine, number);
    if (i == engine->checkpoints.count) {
        return false;
    }
    const Checkpoint *checkpoint = engine->checkpoints.items[i];
    if (is_in_history(engine->machine, checkpoint)) {
        history_seek(engine->machine, checkpoint->at);
    } else {
        live_again(engine, checkpoint);
    }
    clear_outcome(engine);
    engine->control->reported_at = checkpoint->at;
    engine->control->ending_told_at = engine_ending(engine) ? checkpoint->at : NEVER;
    return true;
}
