// The menu of what to colour by, and the key below the chart. They offer only what the shop has.

import { EARLY, LATE, ON_TIME } from "./colours.js";
import { add } from "./dom.js";
import { shortened } from "./words.js";

const MOST_FAMILIES = 8; // with more, the note at a bar has to tell its family

export class Key {
  constructor(part) {
    Object.assign(this, { part, menu: part("colour") });
    const shadesOf = { early: EARLY, punctual: [ON_TIME], late: LATE };
    for (const [name, shades] of Object.entries(shadesOf)) {
      for (const shade of shades) add(part(name), "i").style.background = shade;
    }
  }

  startOn(shop) {
    const { part, menu } = this;
    const hasDues = shop.due.some((due) => due !== null);
    const options = [shop.families && "family", "job", hasDues && "lateness"].filter(Boolean);
    if (String(options) !== String([...menu.options].map((option) => option.value))) {
      menu.replaceChildren();
      for (const option of options) add(menu, "option", {}, option);
    }
    menu.parentNode.hidden = options.length === 1;
    part("due-key").hidden = !hasDues;
    part("undated").hidden = !shop.due.includes(null);
    part("pause-key").hidden = !shop.pauses?.length;
    part("changeover-key").hidden = shop.changeover === null;

    part("family-key").replaceChildren();
    if (!shop.families || shop.families.length > MOST_FAMILIES) return;
    shop.families.forEach((name, family) => {
      const entry = add(part("family-key"), "span");
      add(entry, "i").style.background = shop.familyColours[family];
      entry.append(` ${shortened(name, 16)}`);
    });
  }

  show(plan) {
    this.part("lateness-key").hidden = this.menu.value !== "lateness";
    this.part("family-key").hidden = this.menu.value !== "family";
    this.part("breach-key").hidden = !plan.excess;
    this.part("family-heading").hidden = !plan.shop.families;
    this.part("frozen-key").hidden = !plan.shop.situation?.freeze;
    for (const kind of ["new", "cancelled", "moved", "became_late"]) {
      this.part(`${kind}-key`).hidden = !plan.changed.get(kind)?.size;
    }
  }
}
