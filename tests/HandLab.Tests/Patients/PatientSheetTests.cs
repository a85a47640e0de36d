using System.Text;
using HandLab.Kinematics;
using HandLab.Server.Api;
using HandLab.Server.Patients;
using HandLab.Server.Patients.Import;

namespace HandLab.Tests.Patients;

public class PatientSheetTests
{
    private static readonly PatientInput Expected = new(
        "Jörg Müller",
        "007",
        new(1970, 4, 23),
        "Fracture, left",
        Side.Left,
        null
    );

    [Theory]
    [InlineData("Name,Record number,Date of birth,Diagnosis,Side\nJörg Müller,007,1970-04-23,\"Fracture, left\",left")]
    [InlineData(
        "Clinic list\r\n\r\nSIDE;dob;Surname;First name;MRN;Condition;Phone\r\nL;23.04.1970;Müller;Jörg;007;Fracture, left;1\r\n;;;;;;\r\n"
    )]
    [InlineData(
        "sep=\t\nPatient name\tID\tBorn\tDiagnosis\tAffected hand\n Jörg Müller \t007\t4/23/1970 0:00\tFracture, left\tLeft hand\n"
    )]
    [InlineData(
        "First name|Name|Record|Birthday|Diagnosis|Side|Onset\rJörg|Müller|007|23 Apr 1970|Fracture, left|l|N/A"
    )]
    public void EveryOrdinarySpellingGivesTheSamePatient(string text)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1 })
        {
            var sheet = new PatientSheet(
                SheetText.Decode([.. encoding.Preamble, .. encoding.GetBytes(text)], "windows-1252")!
            );
            Assert.Equal(Expected, sheet.ToInput(Assert.Single(sheet.Rows).Cells, SheetDates.Infer(sheet.DateCells)));
        }
    }

    [Fact]
    public void WhatAFileDoesNotSayIsNotGuessed()
    {
        Assert.Null(SheetText.Decode(Encoding.Latin1.GetBytes("Name\nMüller"), null));
        Assert.Null(SheetDates.Infer(["03/04/1970", "1970-12-31"]));
        Assert.Null(SheetDates.Infer(["13/04/1970", "04/13/1970"]));
        Assert.Equal(DateOrder.MonthFirst, SheetDates.Infer(["03/04/1970", "04/13/1970"]));
    }

    [Theory]
    [InlineData("A,1,23/04/70,", "four-digit year")]
    [InlineData("A,1,1970-02-30,", "not a date")]
    [InlineData("A,1,25681,", "not a date")]
    [InlineData("A,1.23457E+11,,", "rounded the record number")]
    [InlineData("Smith, John,1,,left", "more cells than the header")]
    [InlineData("A,1,,links", "left, right, both or empty")]
    [InlineData("```", "no letter or digit")]
    [InlineData("----,----,----,----", "no letter or digit")]
    public void ARowThatWouldBeMisreadNamesItsProblem(string row, string problem)
    {
        var sheet = new PatientSheet($"Name,MRN,DOB,Side\n{row}");
        Assert.Contains(
            problem,
            Assert.Throws<RefusalException>(() => sheet.ToInput(sheet.Rows[0].Cells, DateOrder.DayFirst)).Message
        );
    }
}
