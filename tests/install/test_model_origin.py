import shutil

from support import ROOT, run


def test_doctor_tells_a_damaged_record_from_a_damaged_model(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    model = shutil.copytree(ROOT / "tests/formats/model-2", tmp_path / "model")
    assert b"does not record its commit" in run("doctor", "--model", model).stdout
    (model / "provenance.json").write_text("{")
    report = run("doctor", "--model", model, status=1).stdout.decode()
    assert f"The model {model} loads" in report
    assert "provenance.json is damaged" in report
