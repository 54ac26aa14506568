/** Internal: Gisler's optimal trimming of ratios or claims. */
package org.sparkcredibility.model.method.trimming;
