/**
 * The solver configuration: immutable equations in conservation form, with no word of ecology and
 * no mesh.
 */
package org.ecotone.problem;
