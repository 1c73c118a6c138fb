/**
 * The prompt. Only {@code Repl} and its helpers know a terminal; the rest takes text and gives
 * text.
 */
package org.ecotone.prompt;
