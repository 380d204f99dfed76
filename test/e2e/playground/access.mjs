import assert from 'node:assert/strict';

export const access = {
  async 'works by keyboard alone, and every stop has a name'(user) {
    const { page } = user;
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    await user.idle();
    const stops = [];
    while (stops.length < 30 && !stops.includes('combobox "Column"')) {
      await page.keyboard.press('Tab');
      const [line] = (await page.locator(':focus').ariaSnapshot()).split('\n');
      stops.push(line.replace(/^- |:$|(?<=")[: ].*/g, ''));
    }
    assert.deepEqual(stops, [
      'button "a Spark model"',
      'button "Close the table"',
      'group "Statistics by column"',
      'combobox "Label"',
      'list "Stages"',
      'text: Edit the spec',
      'button "Download model"',
      'combobox "Format of the model"',
      'combobox "Show"',
      'group "Rows"',
      'button "Download rows"',
      'combobox "Format of the rows"',
      'button "Previous rows"',
      'button "Next rows"',
      'combobox "Column"',
    ]);
    assert.equal(await page.getByRole('img', { name: 'PCA of features' }).count(), 1);
    assert.equal(await page.getByRole('status').textContent(), 'Done.');
  },

  async 'fits a phone'(user) {
    await user.page.setViewportSize({ width: 340, height: 700 });
    for (const sample of ['penguins', 'a Spark model']) {
      await user.press(sample);
      const overflowing = await user.page
        .locator('html, .card')
        .evaluateAll((all) => all.filter((box) => box.scrollWidth > box.clientWidth).map(({ id }) => id));
      assert.deepEqual(overflowing, []);
    }
  },
};
