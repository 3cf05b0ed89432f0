/** The HTML report: results become sections of plain data, and one offline page draws them. */
@NullMarked
package dev.nudge.tools.report;

import org.jspecify.annotations.NullMarked;
