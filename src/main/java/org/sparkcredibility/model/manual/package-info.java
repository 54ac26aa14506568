/** Internal: what a row without experience pays, as base rates and look-ups. */
package org.sparkcredibility.model.manual;
