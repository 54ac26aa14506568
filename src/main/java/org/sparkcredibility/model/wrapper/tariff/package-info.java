/** Internal: rating factors and a manual rate, around any method. */
package org.sparkcredibility.model.wrapper.tariff;
