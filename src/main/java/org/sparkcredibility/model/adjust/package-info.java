/**
 * Internal: development, on-levelling and trend, which bring experience to the level that is
 * priced.
 */
package org.sparkcredibility.model.adjust;
