/** Internal: a premium as a sum of products, each factor with a model of its own. */
package org.sparkcredibility.model.wrapper.parts;
