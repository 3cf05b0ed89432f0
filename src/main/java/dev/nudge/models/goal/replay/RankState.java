package dev.nudge.models.goal.replay;

import dev.nudge.models.goal.schedule.Program;

/** Where a rank stood when its run ended, under either way of timing it. */
record RankState(int id, Program program, MatchQueue receives, MatchQueue messages, boolean finished) {}
