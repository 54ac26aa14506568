package org.sparkcredibility.run.init;

import java.util.regex.Pattern;

/**
 * What a column's name suggests. Each pattern is searched for in the name's words; _ is a word's
 * edge.
 */
@SuppressWarnings("ImmutableEnumChecker") // A pattern is immutable.
enum Meaning {
  CONTRACT(
      "_(pol(icy)?|contract|fleet|account|client|customer|insured|member|employer|scheme|company|risk|vertrag|police|contrat)( ?(id|no|nr|num|number|nummer|ref|key|code|name))?$|^id ?(pol|contr|client)|^id$",
      ""),
  CLAIM_ID("^(claim|clm|loss|schaden) ?(id|no|nr|num|number|nummer|ref|key)$", ""),
  IDENTIFIER("_(id|key|ref|name|row|index|unnamed)_", ""),
  SEGMENT("_(line|lob|segment|product|cover|coverage|peril|sparte|branch)_", ""),
  PERIOD(
      "year_|_(yr|period|periode|quarter|qtr|month|ay|uy|uwy|py|origin|annee|exercice|ano|anno)_|jahr_",
      "_(veh\\w*|car|birth|buil[dt]|construction|model|manufacture|licen[cs]e|dev\\w*|e?valu\\w*|earned|exposure|per)_|baujahr"),
  START("_(start|inception|effective|eff|begin|from|accident|loss|occurrence)|^date$", ""),
  AGE(
      "_(age|months|dev|development|lag|maturity|delay)_|^dev|abwicklung",
      "_(driv|veh|owner|car|build)"),
  VALUED("_e?valu(ed|ation)|_as ?(of|at)_|_dev\\w* (year|yr)|calendar", ""),
  EXPOSURE(
      "_expo|_(volume|weights?|payroll|wages?|hours|lives|holders|policies|vehicles|units|games|duration|headcount|jahreseinheiten)_|(veh\\w*|car|policy|house|person|life|member|insured|earned|risk) ?(years|yrs|months)|^insured$|lohnsumme",
      "_log_|_(pol|policy|vehicle|veh|car) (duration|weight)"),
  PREMIUM("prem|_(earned|gep|nep|gwp|ep|prime|pramie|beitrag)_|_expected_", "pure|_rate_|_log_"),
  SIZE(
      "_(insured|tiv|tsi|turnover|revenue|sales|employees|population)_|cov(erage)?_",
      "_(log|age|id|no|name)_"),
  INCURRED(
      "incur|_(ultimate|reported|inc|aufwand)_|schadenaufwand|_total (loss|cost|claim)",
      Meaning.NO_AMOUNT),
  AMOUNT(
      "loss|cost|cst_|kost|paid|payment|payout|indemn|_(lost|amount|amt|charge|cout|montant|importe|zahlung\\w*|damages?)_|(claim|clm)s? ?(amount|amt|size|total|sum|value)|schaden(hohe|summe|betrag)",
      Meaning.NO_AMOUNT),
  PAID("paid|payment|zahlung", Meaning.NO_AMOUNT),
  RESERVE("reserve|outstanding|_(os|case)_", "incur|" + Meaning.NO_AMOUNT),
  COUNT(
      "claim|clm|_(freq|frequency|count|injuries|accidents|deaths|events|nb ?sin\\w*|sinistres?|siniestros|schaden|antskad)_|anzahl|_(n|no|num|number) (of )?loss",
      Meaning.HISTORY
          + "|amount|amt|cost|cst|size|paid|incur|reserve|total loss|_(policy|vehicle|employee|id|date|year|age|avg|average|mean|ratio)_"),
  AVERAGE_CLAIM(
      "severity|_(avg|average|mean) ?(claim|cost|loss|amount|size)|_(claim|cost) (avg|average|mean)|per claim",
      Meaning.HISTORY),
  RATIO(
      "_ratios?_|pure ?prem|burning|_(lr|frequency)_|_loss (rate|cost)_",
      Meaning.HISTORY + "|expected"),
  PERIL(
      "^(fire|water|storm|wind|hail|flood|theft|burglary|glass|collision|liability|lightning|earthquake)$",
      ""),
  /** What is known only once there has been a claim. */
  OUTCOME(
      "claim|clm|loss|paid|incur|reserve|recover|salvage|settle|fault|cause|injur|schaden|sinistre|severity|_freq",
      Meaning.HISTORY),
  CODE(
      "zip|post(al|code)|_(plz|code|region|district|area|zone|territory|county|state|class|type|make|model|industry|sic|naics|occupation)_",
      "");

  /** What was known when the period began is a rating factor. */
  private static final String HISTORY =
      "_(prior|prev\\w*|past|last|free|bonus|discount|history|ncd)_";

  private static final String NO_AMOUNT =
      HISTORY
          + "|prem|_(expected|ratio|rate|date|year|count|number|num|no|nb|n|id|type|code|flag|insured|limit|deductible|avg|average|mean|per|veh|vehicle|new|expo\\w*|payroll|cover\\w*)_";

  private final Pattern wanted;
  private final Pattern unless;

  Meaning(String wanted, String unless) {
    this.wanted = Pattern.compile(wanted.replace("_", "\\b"));
    this.unless = Pattern.compile(unless.isEmpty() ? "(?!)" : unless.replace("_", "\\b"));
  }

  boolean fits(String words) {
    return wanted.matcher(words).find() && !unless.matcher(words).find();
  }
}
