"""One reading of an uploaded file, under the choices in the menus."""

from ipfslib.course.widgets.upload.role_options import Options, Trial, trial_for, with_route
from ipfslib.course.widgets.upload.roles import LABELS, Roles, with_choices
from ipfslib.course.widgets.upload.uploaded_file import UploadedFile
from ipfslib.course.widgets.upload.wording import MenuRequest, names_in
from ipfslib.files.orders.sheet_choice import order_table
from ipfslib.files.read import instance_from
from ipfslib.files.request import Request
from ipfslib.files.tables.table import Table
from ipfslib.problem.instance import Instance


class Reading:
    """It has either an `instance` or an `error`, and a `trial` if a table was found."""

    def __init__(
        self, file: UploadedFile, table: Table | None, options: dict[str, str], choices: Roles
    ) -> None:
        self.file, self.options = file, options
        self.arguments: Options = {name: options[name] for name in options if name != "route"}
        self.trial: Trial | None = None
        self.found: Roles = {}  # with no help from the user
        self.roles: Roles = {}  # as the menus show them
        if table is not None:
            self._give_out_roles(table, choices)

        request = MenuRequest(**self.arguments)
        self.instance: Instance | None = None
        self.error = ""
        try:
            self._require_one_shape()
            source = file.source(request.encoding)
            self.instance = instance_from(source, request, lines=None, max_wait=None)
        except ValueError as error:
            self.error = str(error)
        self.has_lines_on_a_sheet = request.shop is not None and request.shop.states_lines
        self.notes = request.notes
        self.facts = [fact for fact in request.facts if not fact.startswith("Lines: ")]

    @property
    def python(self) -> str:
        arguments = "".join(f", {name}={value!r}" for name, value in self.arguments.items())
        return f"ip.read_instance({self.file.name!r}{arguments})"

    @property
    def has_route(self) -> bool:
        return "machine" in self.roles.values()

    def _give_out_roles(self, table: Table, choices: Roles) -> None:
        shop = self.file.shop(self.options)
        trial = Trial(table, shop, {})
        self.found = trial.roles
        wanted = with_choices(self.found, choices)
        trial = trial_for(wanted, trial)
        self.roles = trial.roles | wanted if trial.failed else trial.roles
        if self.has_route and (route := names_in(self.options.get("route", ""))):
            trial = with_route(route, trial)
        self.trial = trial
        self.arguments |= {name: value for name, value in trial.options.items() if value}
        if trial.options and len(self.file.sheets) > 1:  # roles can sway the choice of the sheet
            chosen = order_table(shop.other_sheets, Request(shop=shop, **self.arguments))
            if chosen.grid is not table.grid:
                self.arguments["sheet"] = table.grid.sheet

    def _require_one_shape(self) -> None:
        """With a row per job, the reader would pass over a duration or a step in silence."""
        if self.trial is None or not self.trial.survey.layout.has_row_per_job:
            return
        for role, column in self.trial.survey.layout.roles.items():
            if role in ("duration", "step"):
                cause = (
                    f'only a table with a row per operation has a {role}. Use "{LABELS["machine"]}"'
                    " in the menu of the column that names the machines, or give this column "
                    "another role."
                )
                raise self.trial.table.error(None, column, cause)
