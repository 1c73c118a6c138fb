/**
 * Follows steady states as a parameter changes, and finds where they turn, cross or begin to
 * oscillate.
 */
package org.ecotone.numerics.continuation;
