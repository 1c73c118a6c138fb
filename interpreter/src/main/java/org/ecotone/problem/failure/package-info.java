/** The ways in which a numerical method gives up, as data, each with its words for the user. */
package org.ecotone.problem.failure;
