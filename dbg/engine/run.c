// Motions from beginning to end, and the watcher through which the engine sees the machine.
#include "dbg/engine/internal.h"

void clear_outcome(Engine *engine) {
    Outcome *outcome = &engine->outcome;
    for (size_t i = 0; i < outcome->findings.count; i++) {
        free(outcome->findings.items[i].message);
    }
    VEC_FREE(&outcome->findings);
    VEC_FREE(&outcome->hits);
    VEC_FREE(&engine->control->accesses);
    VEC_FREE(&engine->control->search.hits);
    *outcome = (Outcome){.kind = OUTCOME_ARRIVED};
    breakpoints_bury(engine);
    engine->selected_frame = 0;
}

void conclude(Engine *engine, OutcomeKind kind) {
    if (kind > engine->outcome.kind) {
        engine->outcome.kind = kind;
    }
}

static bool is_concluded(const Engine *engine) {
    return engine->outcome.kind != OUTCOME_RUNNING;
}

Footprint footprint_now(const Engine *engine) {
    const Machine *machine = engine->machine;
    const CpuState *cpu = &machine->state.cpu;
    const bool motorola = machine->setup.cpu == CPU_6800;
    const uint16_t pc = motorola ? cpu->m6800.pc : cpu->i8080.pc;
    return (Footprint){&isa_table(machine->setup.cpu)[machine->state.memory[pc]], pc,
                       motorola ? cpu->m6800.sp : cpu->i8080.sp};
}

static void choose_pace(Engine *engine) {
    Control *control = engine->control;
    const bool observes =
        control->register_watches || engine->trace_monitor || engine->trace_instructions;
    control->watcher.every_instruction = control->walk.active || (observes && !is_booting(engine));
}

static void stop_for_hits(Engine *engine) {
    if (engine->outcome.hits.count && hits_commit(engine)) {
        conclude(engine, OUTCOME_BREAKPOINT);
    }
}

static void consider_breakpoints(Engine *engine, uint16_t pc) {
    Control *control = engine->control;
    if (control->reported_at != engine->machine->state.now) {
        control->reported_at = engine->machine->state.now;
        hits_at_code(engine, pc);
    }
}

static bool fetch_forward(Engine *engine, uint16_t pc) {
    Control *control = engine->control;
    if (control->walk.active && walk_fetch(engine)) {
        conclude(engine, OUTCOME_ARRIVED);
    }
    if (is_booting(engine)) {
        return is_concluded(engine);
    }
    if (engine->trace_monitor) {
        trace_calls(engine);
    }
    if (is_concluded(engine) && engine->outcome.motion.kind == MOTION_CALL) {
        // It is back where it was, and that is no news.
        control->reported_at = control->ending_told_at = engine->machine->state.now;
        return true;
    }
    consider_breakpoints(engine, pc);
    if (control->register_watches) {
        hits_of_registers(engine, pc);
    }
    stop_for_hits(engine);
    if (life_fetch(engine, pc)) {
        conclude(engine, OUTCOME_ENDED);
    }
    if (engine->trace_instructions && !is_concluded(engine)) {
        trace_instruction(engine);
    }
    return is_concluded(engine);
}

static bool on_fetch(void *context, uint16_t pc) {
    Engine *engine = context;
    if (engine->control->mode == MODE_SEARCHING) {
        search_fetch(engine, pc);
    }
    return engine->control->mode == MODE_FORWARD && fetch_forward(engine, pc);
}

static bool on_access(void *context, const Access *access) {
    Engine *engine = context;
    const Control *control = engine->control;
    const bool searching = control->mode == MODE_SEARCHING;
    if (searching) {
        search_access(engine, access);
    }
    const bool heeded =
        searching ? control->search.heeds_breakpoints : control->mode == MODE_FORWARD;
    return control->watches.count && heeded && !is_booting(engine) &&
           watches_note_access(engine, access);
}

static bool is_halted_for_good(const Machine *machine) {
    const bool deaf = !cpu_takes_interrupts(machine);
    return machine_is_halted(machine) && (deaf || machine->state.idle) && !has_input_left(machine);
}

static bool event_forward(Engine *engine, Event event) {
    if (engine->control->walk.active) {
        walk_event(engine, event);
    }
    if (event == EVENT_STARTED) {
        watches_refresh(engine);
        choose_pace(engine);
    } else if (event == EVENT_RESET && life_end(engine, (Ending){.reason = "was reset"})) {
        conclude(engine, OUTCOME_ENDED);
    } else if (event == EVENT_INTERRUPTED && !is_booting(engine)) {
        if (engine->trace_monitor) {
            trace_interrupt(engine);
        }
        hits_of_interrupt(engine);
        stop_for_hits(engine);
    }
    if (event == EVENT_STARTED && engine->outcome.motion.kind == MOTION_TO_ENTRY) {
        conclude(engine, OUTCOME_ARRIVED);
    }
    return is_concluded(engine) || (event == EVENT_HALTED && is_halted_for_good(engine->machine));
}

static bool on_event(void *context, Event event) {
    Engine *engine = context;
    const Control *control = engine->control;
    if (control->mode == MODE_SEARCHING) {
        if (event == EVENT_INTERRUPTED && control->search.heeds_breakpoints) {
            hits_of_interrupt(engine);
            search_take_hits(engine);
        }
        return false;
    }
    if (event == EVENT_STARTED) {
        life_started(engine);
    }
    if (control->mode == MODE_FORWARD) {
        return event_forward(engine, event);
    }
    if (event == EVENT_RESET) {
        life_end(engine, (Ending){.reason = "was reset"});
    }
    return event == EVENT_STARTED;
}

void connect_watcher(Engine *engine) {
    Watcher *watcher = &engine->control->watcher;
    watcher->context = engine;
    watcher->fetch = on_fetch;
    watcher->access = on_access;
    watcher->event = on_event;
    watcher_attach(watcher, engine->machine);
}

static bool prepare_machine(Engine *engine, Motion motion, Diag *diag) {
    if (motion.kind == MOTION_CALL || motion.kind == MOTION_JUMP) {
        boot_keeping_changes(engine, true);
    } else if (engine_awaits_run(engine) &&
               (motion.kind == MOTION_CONTINUE || motion.kind == MOTION_WAIT ||
                motion.kind == MOTION_UNTIL || motion.kind == MOTION_ADVANCE)) {
        boot_keeping_changes(engine, false);
    }
    abandon_boot(engine);
    if (motion.kind == MOTION_JUMP) {
        engine_set_register(engine, REGISTER_PC, motion.address);
        engine->control->reported_at = NEVER;
    } else if (motion.kind == MOTION_CALL) {
        engine_apply(engine, (Input){INPUT_CALL, .address = motion.address});
        engine->control->reported_at = NEVER;
    } else if (motion.kind == MOTION_TO_ENTRY && !engine->target.setup.program) {
        return diag_error(diag, NOWHERE,
                          "There is no program to start; try \"run\" or \"starti\".");
    }
    return !engine->machine->state.ended ||
           diag_error(diag, NOWHERE, "The program is not being run.");
}

static bool begin_forward(Engine *engine, Diag *diag) {
    Control *control = engine->control;
    const Machine *machine = engine->machine;
    if (!prepare_machine(engine, engine->outcome.motion, diag) || !walk_begin(engine, diag)) {
        return false;
    }
    engine->selected_frame = 0;
    if (engine->outcome.motion.kind != MOTION_WAIT) { // which counts a boot's time too
        engine->outcome.began = machine->state.now;
    }
    control->mode = MODE_FORWARD;
    life_set_traps(engine);
    watches_refresh(engine);
    choose_pace(engine);
    if (control->traced_at != machine->state.now) {
        trace_forget(engine);
        control->traced = footprint_now(engine);
    }
    if (machine->fetch_seen_at == machine->state.now && !is_booting(engine)) {
        hits_of_registers(engine, engine_pc(engine)); // this only takes their values
        if (engine->trace_instructions) {
            trace_instruction(engine);
        }
    }
    return true;
}

bool engine_begin(Engine *engine, Motion motion, Diag *diag) {
    const size_t frame = engine->selected_frame;
    clear_outcome(engine);
    engine->selected_frame = frame;
    engine->outcome.motion = motion;
    engine->outcome.began = engine->machine->state.now;
    engine->control->walk.active = false;
    if (!(motion_looks_back(motion) ? search_begin(engine, diag) : begin_forward(engine, diag))) {
        return false;
    }
    engine->outcome.kind = OUTCOME_RUNNING;
    return true;
}

// What only shows once the machine has come to rest between instructions.
static void take_stock(Engine *engine) {
    const Machine *machine = engine->machine;
    const Outcome *outcome = &engine->outcome;
    const bool waits = outcome->motion.kind == MOTION_WAIT;
    if (engine->control->accesses.count) {
        hits_of_accesses(engine);
        stop_for_hits(engine);
    }
    if (machine->state.ended) {
        conclude(engine, machine->state.fault[0] ? OUTCOME_FAULT : OUTCOME_EXITED);
    } else if (!waits && is_halted_for_good(machine)) {
        conclude(engine, OUTCOME_HALTED);
    } else if (machine->state.idle && !machine_is_halted(machine) &&
               life_end(engine, (Ending){.reason = "returned to the monitor"})) {
        conclude(engine, OUTCOME_ENDED);
    } else if (waits && machine->state.now - outcome->began >= outcome->motion.duration) {
        conclude(engine, OUTCOME_ARRIVED);
    }
}

static const Outcome *come_to_rest(Engine *engine) {
    Control *control = engine->control;
    const Outcome *outcome = &engine->outcome;
    const bool at_entry = outcome->motion.kind == MOTION_TO_ENTRY;
    if ((outcome->kind == OUTCOME_BREAKPOINT || at_entry) && !machine_is_halted(engine->machine)) {
        consider_breakpoints(engine, engine_pc(engine));
        stop_for_hits(engine);
    }
    control->mode = MODE_STOPPED;
    control->walk.active = control->watcher.every_instruction = false;
    trace_flush(engine);
    control->traced_at = engine->machine->state.now;
    if (outcome->kind == OUTCOME_PAUSED ||
        (outcome->kind == OUTCOME_ARRIVED && outcome->motion.kind == MOTION_WAIT)) {
        control->chance_stop_at = engine->machine->state.now;
    } else if (outcome->kind >= OUTCOME_HALTED) {
        life_explain_ending(engine);
    } else if (outcome->kind == OUTCOME_FINDING) {
        go_back_to_blame(engine);
    }
    return outcome;
}

static void run_forward(Engine *engine, Time budget) {
    Machine *machine = engine->machine;
    const Outcome *outcome = &engine->outcome;
    Time until = machine->state.now + budget;
    if (outcome->motion.kind == MOTION_WAIT && until > outcome->began + outcome->motion.duration) {
        until = outcome->began + outcome->motion.duration;
    }
    if (outcome->motion.kind == MOTION_TO_ENTRY && !machine->state.launching) {
        conclude(engine, OUTCOME_ARRIVED);
    }
    while (!is_concluded(engine)) {
        machine_run(machine, until);
        take_stock(engine);
        if (machine->state.now >= until) {
            break;
        }
    }
}

const Outcome *engine_run(Engine *engine, Time budget) {
    if (engine->control->mode == MODE_SEARCHING) {
        search_on(engine);
    } else if (engine->control->mode == MODE_FORWARD) {
        run_forward(engine, budget);
        return is_concluded(engine) ? come_to_rest(engine) : &engine->outcome;
    }
    return &engine->outcome;
}

const Outcome *engine_pause(Engine *engine) {
    const Mode mode = engine->control->mode;
    if (mode == MODE_SEARCHING) {
        search_abandon(engine);
    }
    if (mode != MODE_FORWARD) {
        return &engine->outcome;
    }
    const CallFrame *interrupt = frames_innermost_interrupt(engine);
    if (interrupt && !engine->follow_interrupts && engine_in_monitor(engine, interrupt->target) &&
        engine_program_state(engine) == PROGRAM_RUNNING) {
        engine->outcome.motion.kind = MOTION_FINISH;
        walk_out_of(engine, interrupt);
        choose_pace(engine);
        run_forward(engine, LONGEST_HANDLER);
    }
    conclude(engine, OUTCOME_PAUSED);
    return come_to_rest(engine);
}
