/** The rows of the Gantt chart, and which of them are shown. */
class Rows {
  constructor(container, data) {
    const elements = container.querySelectorAll(".row");
    const height = parseFloat(getComputedStyle(container).getPropertyValue("--row"));
    const open = [];
    this.all = data.rows.map(([start, finish, depth, working, resources, states], index) => {
      const element = elements[index];
      const parent = open[depth - 1];
      // A task is also found by the names of its groups.
      const text = `${parent?.text ?? ""}\n${element.firstChild.textContent.toLowerCase()}`;
      const row = { element, start, finish, height, working, resources, states, parent, text };
      return (open[depth] = Object.assign(row, { links: [], isTask: Boolean(resources) }));
    });
    for (const [from, to, kind, maximum] of data.links) {
      const link = { from: this.all[from], to: this.all[to], kind, maximum };
      link.from.links.push(link);
      link.to.links.push(link);
    }
    this.byElement = new Map(this.all.map((row) => [row.element, row]));
    this.filter(() => true);
  }

  /** Keep the tasks that pass the test, and their groups. Returns how many tasks those are. */
  filter(test) {
    for (const row of this.all) row.passes = row.isTask && test(row);
    const tasks = this.all.filter((row) => row.passes);
    for (const task of tasks) {
      for (let row = task.parent; row && !row.passes; row = row.parent) row.passes = true;
    }
    this.fold(this.all, false);
    return tasks.length;
  }

  fold(rows, folded) {
    for (const row of rows) {
      if (row.isTask || Boolean(row.folded) === folded) continue;
      row.folded = folded;
      row.element.querySelector("button").setAttribute("aria-expanded", !folded);
    }
    this.shown = [];
    for (const row of this.all) {
      row.shown = row.passes && (!row.parent || (row.parent.shown && !row.parent.folded));
      if (row.element.hidden === row.shown) row.element.hidden = !row.shown;
      if (row.shown) row.top = row.height * (this.shown.push(row) - 1);
    }
  }

  /** The shown rows between two heights. */
  between(top, bottom) {
    const height = this.all[0]?.height ?? 1;
    return this.shown.slice(Math.max(Math.floor(top / height), 0), Math.ceil(bottom / height));
  }
}
