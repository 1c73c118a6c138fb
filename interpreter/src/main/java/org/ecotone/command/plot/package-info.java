/** Turns commands into figures: chooses the kind of figure and the points to compute. */
package org.ecotone.command.plot;
