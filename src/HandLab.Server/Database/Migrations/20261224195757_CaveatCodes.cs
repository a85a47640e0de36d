using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace HandLab.Server.Database.Migrations
{
    /// <inheritdoc />
    public partial class CaveatCodes : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "caveat_codes",
                table: "assessments",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "failure_code",
                table: "assessments",
                type: "jsonb",
                nullable: true);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropColumn(
                name: "caveat_codes",
                table: "assessments");

            migrationBuilder.DropColumn(
                name: "failure_code",
                table: "assessments");
        }
    }
}
