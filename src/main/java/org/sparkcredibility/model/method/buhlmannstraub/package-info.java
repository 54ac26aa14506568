/** Internal: the standard model, and its diagnostics. */
package org.sparkcredibility.model.method.buhlmannstraub;
