/**
 * Internal: the terms of a tariff as they are stored and priced, and the survey of the data that
 * makes them.
 */
package org.sparkcredibility.model.wrapper.tariff.term;
