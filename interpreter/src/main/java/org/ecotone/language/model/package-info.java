/** Declarations gathered into a model, and the checks that need no numbers. */
package org.ecotone.language.model;
