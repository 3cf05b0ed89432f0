/**
 * jcstress tests of the shipped exchange classes, one scenario each. Every test has two actors, since jcstress silently
 * skips one that has more actors than the machine has CPUs.
 */
package dev.nudge.stress;
