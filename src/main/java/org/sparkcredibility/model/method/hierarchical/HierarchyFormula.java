package org.sparkcredibility.model.method.hierarchical;

import java.util.List;
import java.util.Map;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.estimation.CredibilityFormula;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.text.Display;

/**
 * Charges {@code z X + (1 - z)} times the premium of the contract's nearest known ancestor.
 *
 * @param levels the columns, outermost first
 * @param variances one for each of the levels
 * @param contracts the collective mean, and the variances within and between contracts
 * @param nodes by their {@link Paths}, with the root
 */
record HierarchyFormula(
    List<String> levels, List<Double> variances, Structure contracts, Map<String, Node> nodes)
    implements PremiumFormula {
  /** The status of a contract that has experience under a parent that the fit did not see. */
  static final String NEW_PARENT = "new-parent";

  static String parentPath(List<String> levels, History history) {
    String path = Paths.ROOT;
    for (String level : levels) {
      path = Paths.child(path, history.contract().level(level));
    }
    return path;
  }

  @Override
  public Price price(History history) {
    String path = parentPath(levels, history);
    Node known = nodes.get(path);
    Node parent = known != null ? known : unseen(path, levels.size());
    Node own =
        parent.child(
            history.volume(), history.mean(), credibility(history), contracts.betweenVariance());
    return Price.of(own.credibility(), own.premium())
        .withStandardError(Math.sqrt(own.squaredError()))
        .withStatus(known == null && history.observations() > 0 ? NEW_PARENT : Price.OK)
        .withFigures(HierarchicalPresentation.FIGURES, parent.premium());
  }

  private double credibility(History history) {
    return contracts.betweenVariance() == 0 ? 0 : contracts.credibility(history.volume());
  }

  /** A node without experience: its parent's premium, less certain by its level's variance. */
  private Node unseen(String path, int depth) {
    String above = Paths.parent(path);
    Node parent = nodes.get(above);
    return (parent != null ? parent : unseen(above, depth - 1))
        .child(0, 0, 0, variances.get(depth - 1));
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    double premium = contracts.collectiveMean();
    sheet.add("collective premium = " + Display.of(premium));
    String path = Paths.ROOT;
    for (String level : levels) {
      String label = history.contract().level(level);
      String name = "premium of " + level + " " + label;
      path = Paths.child(path, label);
      Node node = nodes.get(path);
      if (node == null) {
        sheet.add(name + " = " + Display.of(premium) + ", because the fit did not see it");
      } else {
        sheet.add(CredibilityFormula.explainBlend(name, node.credibility(), node.mean(), premium));
        premium = node.premium();
      }
    }
    sheet.add(
        contracts.betweenVariance() == 0
            ? "credibility = 0, because the between variance is 0"
            : CredibilityFormula.explainCredibility(contracts, history.volume()));
    sheet.add(
        CredibilityFormula.explainBlend("premium", credibility(history), history.mean(), premium));
  }
}
