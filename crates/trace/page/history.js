// The picture at any step, from the changes that the steps hold.

export class RunHistory {
  /** Each part's versions, oldest first. @type {Map<Id, {step: number, part?: Part}[]>} */
  #versions = new Map();
  /** The boxes at each step. Steps with the same boxes share an array. @type {Id[][]} */
  #boxes = [];
  /** The first and the last step of each box. @type {Map<Id, Life>} */
  lives = new Map();
  /** When each box is drawn: one that is folded for a while has several. @type {Map<Id, Life[]>} */
  spells = new Map();

  /** @param {Step[]} steps */
  constructor(steps) {
    this.length = steps.length;
    /** @type {Set<Id>} */
    const alive = new Set();
    steps.forEach(({ set = {}, unset = [] }, step) => {
      let hasChanged = step === 0;
      for (const id of unset) {
        this.#versions.get(id)?.push({ step });
        hasChanged = alive.delete(id) || hasChanged;
      }
      for (const [id, part] of Object.entries(set)) {
        if (!this.#versions.has(id)) this.#versions.set(id, []);
        this.#versions.get(id)?.push({ step, part });
        if (part.kind === "box" && !alive.has(id)) {
          alive.add(id);
          if (!this.spells.has(id)) this.spells.set(id, []);
          this.spells.get(id)?.push({ first: step, last: step });
          hasChanged = true;
        }
      }
      this.#boxes.push(hasChanged ? [...alive] : this.boxesAt(step - 1));
      for (const id of alive) {
        const [life, spell] = [this.lives.get(id), this.spells.get(id)?.at(-1)];
        if (spell) spell.last = step;
        if (life) life.last = step;
        else this.lives.set(id, { first: step, last: step });
      }
    });
  }

  /**
   * @param {Id} id
   * @param {number} step
   */
  #partAt(id, step) {
    const versions = this.#versions.get(id) ?? [];
    let [low, high] = [0, versions.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((versions[middle]?.step ?? 0) <= step) low = middle + 1;
      else high = middle;
    }
    return versions[low - 1]?.part;
  }

  /** @param {number} step */
  boxesAt(step) {
    return this.#boxes[step] ?? [];
  }

  /**
   * @param {Id} id
   * @param {number} step
   */
  boxAt(id, step) {
    const part = this.#partAt(id, step);
    return part?.kind === "box" ? part : undefined;
  }

  /**
   * @param {Id} id
   * @param {number} step
   */
  slotAt(id, step) {
    const part = this.#partAt(id, step);
    return part?.kind === "slot" ? part : undefined;
  }

  /**
   * @param {number} step
   * @returns {[Id, Frame][]} outermost first
   */
  framesAt(step) {
    const stack = this.#partAt("stack", step);
    return (stack?.kind === "stack" ? stack.frames : []).flatMap((id) => {
      const frame = this.#partAt(id, step);
      return frame?.kind === "frame" ? [[id, frame]] : [];
    });
  }

  /** Every version of every part. @returns {Generator<[Id, Part]>} */
  *parts() {
    for (const [id, versions] of this.#versions) {
      for (const { part } of versions) if (part) yield [id, part];
    }
  }
}

/**
 * The box that a part is or belongs to. A frame's parts have none.
 * @param {Id} id
 */
export function boxOf(id) {
  return /^#\d+/.exec(id)?.[0];
}
