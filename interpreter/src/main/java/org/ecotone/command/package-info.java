/** Runs commands on a model, and hands their results to whoever prints them. */
package org.ecotone.command;
