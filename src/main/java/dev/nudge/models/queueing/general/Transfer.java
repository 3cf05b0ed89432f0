package dev.nudge.models.queueing.general;

/**
 * The message that brings customers to a station from another PE.
 *
 * @param entered when they came into the network
 * @param fromOutside whether that is now
 */
record Transfer(int station, int customerClass, long entered, long count, boolean fromOutside) {}
