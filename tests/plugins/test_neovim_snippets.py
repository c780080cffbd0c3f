"""A snippet's mirrors and nvim-cmp, in Neovim.

No package of the system has LuaSnip or nvim-cmp, so stand-ins make the calls that they make.
"""

import pytest

from editors import NEOVIMS

both = pytest.mark.parametrize("launch", NEOVIMS, indirect=True)

# As in LuaSnip, each part has an extmark, only the current one grows, and a mirror is written by
# nvim_buf_set_text() just before a jump and at `update_events`.
LUASNIP = """
local parts, update_events = ...
local api, namespace = vim.api, vim.api.nvim_create_namespace("luasnip")
local fields, copies, current, marks = {}, {}, 1, {}
local function range(id)
  local mark = api.nvim_buf_get_extmark_by_id(0, namespace, id, { details = true })
  return mark[1], mark[2], mark[3].end_row, mark[3].end_col
end
local function focus(focused)
  for _, id in ipairs(marks) do
    local row, column, end_row, end_col = range(id)
    api.nvim_buf_set_extmark(0, namespace, row, column, { id = id, end_row = end_row,
      end_col = end_col, right_gravity = id > focused, end_right_gravity = id >= focused })
  end
end
local function text(id)
  local row, column, _, end_col = range(id)
  return vim.fn.getline(row + 1):sub(column + 1, end_col)
end
local function update()
  local row, column = unpack(api.nvim_win_get_cursor(0))
  local cursor = api.nvim_buf_set_extmark(0, namespace, row - 1, column, { right_gravity = false })
  for id, number in pairs(copies) do
    if number == current and text(id) ~= text(fields[number]) then
      focus(id)
      local first_row, first, last_row, last = range(id)
      api.nvim_buf_set_text(0, first_row, first, last_row, last, { text(fields[number]) })
    end
  end
  focus(fields[current])
  row, column = unpack(api.nvim_buf_get_extmark_by_id(0, namespace, cursor, {}))
  api.nvim_win_set_cursor(0, { row + 1, column })
end
local function enter(number)
  current = fields[number] and number or 0
  focus(fields[current])
  local row, column = range(fields[current])
  api.nvim_win_set_cursor(0, { row + 1, column })
end
vim.keymap.set("i", "<F5>", function()
  local row, column, places = 0, 0, {}
  for index, part in ipairs(parts) do
    if type(part) == "string" then
      local lines = vim.split(part, "\\n")
      api.nvim_buf_set_text(0, row, column, row, column, lines)
      row, column = row + #lines - 1, (#lines == 1 and column or 0) + #lines[#lines]
    else
      table.insert(places, { row, column, part })
    end
  end
  for id, place in ipairs(places) do
    local ends = { id = id, end_row = place[1], end_col = place[2] }
    marks[id] = api.nvim_buf_set_extmark(0, namespace, place[1], place[2], ends)
    if place[3] < 0 then copies[id] = -place[3] else fields[place[3]] = id end
  end
  enter(1)
  api.nvim_create_autocmd(update_events, { callback = update })
end)
vim.keymap.set("i", "<Tab>", function()
  update()
  enter(current + 1)
end)
"""
# A number is a field, and its opposite is a mirror of it.
LETTER = ["Bonjour ", 1, ", ", 2, " Merci ", -1, 0]


def expand(neovim, parts, update_events=("InsertLeave",)):
    neovim.vim.exec_lua(LUASNIP, parts, list(update_events))
    neovim.keys("<F5>")


@both
@pytest.mark.parametrize("update_events", [["InsertLeave"], ["TextChanged", "TextChangedI"]])
@pytest.mark.parametrize("bursts", [["la societe<Tab>"], ["la ", "societe", "<Tab>"]])
def test_a_field_and_its_mirror_end_equal(launch, update_events, bursts):
    neovim = launch()
    expand(neovim, LETTER, update_events)
    neovim.keys(*bursts)
    neovim.expect_still("Bonjour la société,  Merci la société")
    neovim.keys("a bientot.<Tab>", " Voila. <Esc>")
    neovim.expect_still("Bonjour la société, à bientôt. Merci la société Voilà. ")
    assert "Aigu learned" not in neovim.messages()


@both
@pytest.mark.parametrize(
    ("parts", "keys", "text"),
    [
        ([1, " et ", -1, 0], ["Helene<Tab>"], "Hélène et Hélène"),
        ([-1, " et ", 1, " ici", 0], ["l'eleve<Tab>"], "l'élève et l'élève ici"),
        ([1, "\n\n", -1, "\n", -1, ".", 0], ["ma soeur<Esc>"], "ma sœur\n\nma sœur\nma sœur."),
        ([1, " et ", -1, 0], ["fenetre<Left><Left><Tab>"], "fenêtre et fenêtre"),
        ([-1, "\n\n", 1, " ", 0], ["Il va a<Tab>", "<F2>"], "Il va a\n\nIl va a "),
    ],
)
def test_mirrors_anywhere_follow_their_field(launch, parts, keys, text):
    neovim = launch()
    expand(neovim, parts)
    neovim.keys(*keys)
    neovim.expect_still(text)
    neovim.keys("<Esc>GoFin. ")
    assert neovim.messages().count("Aigu learned") == keys.count("<F2>")


@both
def test_a_mirror_that_the_user_changed_is_left_alone(launch):
    neovim = launch()
    expand(neovim, [1, " et ", -1, 0])
    neovim.keys("fenetre<Tab><BS><BS>", "<Esc>")
    neovim.expect_still("fenêtre et fenet")


@both
def test_a_paste_of_what_was_just_typed_is_no_mirror(launch):
    neovim = launch()
    neovim.vim.funcs.setreg("a", "deja ")
    neovim.keys("deja <C-r><C-o>a")
    neovim.expect_still("déjà deja ")


@pytest.mark.parametrize("launch", ["0.11"], indirect=True)
def test_the_mirrors_of_neovims_own_snippets(launch):
    neovim = launch()
    neovim.keys("<Cmd>lua vim.snippet.expand('Bonjour $1, $2 Merci $1')<CR>", *"la societe")
    neovim.keys("<Tab>", "a bientot. <BS><Esc>")
    neovim.expect_still("Bonjour la société, à bientôt. Merci la société")
    assert "Aigu learned" not in neovim.messages()


@both
def test_the_source_for_nvim_cmp(launch):
    neovim = launch("La réunion, une réussite, la réunion du reste.\n\n", first="G")
    neovim.vim.exec_lua("""
        sources = {}
        package.loaded.cmp = { register_source = function(name, source) sources[name] = source end }
    """)
    neovim.keys("oUne reu")
    items = neovim.vim.exec_lua("""
        local items
        local request = { offset = 5, context = { cursor_before_line = "Une reu" } }
        sources.aigu:complete(request, function(response) items = response.items end)
        return items
    """)
    assert items == [
        {"label": "réunion", "filterText": "reunion"},
        {"label": "réussite", "filterText": "reussite"},
    ]
